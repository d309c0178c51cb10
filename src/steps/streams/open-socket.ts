import { statusLine } from "../../assertions/status";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { HANDSHAKE_HEADERS, SocketConnection } from "../../http/web-socket";
import { requestTitle } from "../../output/exchange";
import { nextRequest } from "../sending/send";
import { watch } from "./watch";

function listen(state: ScenarioState, socket: SocketConnection, title: string): void {
  watch(state, socket, {
    source: "socket",
    title: `WebSocket ${title}`,
    read: ({ text }) => ["the socket's message", text],
    close: () => socket.close(),
  });
  state.streams.socket = socket;
}

/** A server without WebSockets responds with 200, which no dialect takes for an error. */
function requireRefusalChecked(state: ScenarioState): void {
  const latest = state.requireLatest();
  const { response } = latest.exchange;
  state.host.atEnd(() => {
    if (latest.isRead || state.host.hasFailed()) return;
    throw new Failure(
      `The WebSocket did not open: the handshake got ${statusLine(response)}, and no step looks at the response. ` +
        `If that is expected, say so after it: Then the response status code should be ${response.status}`,
    );
  });
}

/** A refusal is an ordinary response, so that a scenario can expect it. */
export async function openSocket(call: StepCall, url: string): Promise<void> {
  const { state } = call;
  const { request, sending } = nextRequest(call, "GET", url.replace(/^ws(?=s?:\/\/)/i, "http"));
  if (request.body)
    throw new Failure(
      "A WebSocket's handshake has no body, and an earlier step has prepared one. Send it afterwards with: I send the message:",
    );
  const headers = HANDSHAKE_HEADERS.overriddenBy(request.headers);
  const socket = (opened: SocketConnection): void => listen(state, opened, requestTitle(request));
  const response = await state.send({ ...request, headers }, { ...sending, socket });
  if (response.isStream) return;
  state.streams.socket = response;
  requireRefusalChecked(state);
}

/** "The socket": the one that was opened last. */
export function currentSocket({ streams: { socket } }: ScenarioState): SocketConnection {
  if (socket instanceof SocketConnection) return socket;
  throw new Failure(
    socket
      ? `No WebSocket is open: the handshake got ${statusLine(socket)}.`
      : 'No WebSocket is open. Put this before it: I open the WebSocket "…"',
  );
}
