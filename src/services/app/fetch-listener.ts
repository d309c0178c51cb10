import { STATUS_CODES, type IncomingMessage, type RequestListener } from "node:http";
import { createRequestListener } from "@remix-run/node-fetch-server";

export interface FetchApp {
  /** The second argument is where Hono's helpers for Node look for the connection. */
  fetch(request: Request, env: { incoming: IncomingMessage }): Response | Promise<Response>;
}

/** Node's own servers send the usual phrase where none is set. */
function withReasonPhrase(response: Response): Response {
  if (!(response instanceof Response) || response.statusText) return response;
  const { body, status, headers } = response;
  return new Response(body, { status, headers, statusText: STATUS_CODES[status] });
}

export function fetchListener(app: FetchApp): RequestListener {
  return (incoming, outgoing) => {
    const flushHeaders = (): void => {
      if (outgoing.headersSent && !outgoing.writableEnded) outgoing.flushHeaders();
    };
    const listener = createRequestListener(async (request) => {
      const response = await app.fetch(request, { incoming });
      // They would wait for the body's first chunk, which an event stream may not have yet.
      setImmediate(flushHeaders);
      return withReasonPhrase(response);
    });
    return listener(incoming, outgoing);
  };
}
