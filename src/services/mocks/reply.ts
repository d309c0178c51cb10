import { STATUS_CODES } from "node:http";
import { Failure } from "../../errors/failure";
import type { Body } from "../../http/body";
import { HeaderList } from "../../http/headers";
import { HttpResponse, type HttpRequest } from "../../http/messages";
import { quote } from "../../text/words";

/** What a mock does with a call. Without a status, it resets the connection. */
export interface Reply {
  status?: number;
  headers?: HeaderList;
  body?: Body;
  delayMs?: number;
}

export function replyWith(written: string | number, rest: Omit<Reply, "status"> = {}): Reply {
  if (!/^[2-5]\d\d$/.test(String(written)))
    throw new Failure(
      `A mock answers with a status from 200 to 599, and not ${quote(String(written))}.`,
    );
  const status = Number(written);
  if ([204, 304].includes(status) && rest.body?.bytes.length)
    throw new Failure(`A ${status} response has no body, so this one would not be sent.`);
  return { ...rest, status };
}

export function responseTo(
  request: HttpRequest,
  { status, headers = new HeaderList(), body }: Reply,
): HttpResponse | undefined {
  if (status === undefined) return undefined;
  return new HttpResponse({
    status,
    statusText: STATUS_CODES[status] ?? "",
    headers: HeaderList.from({ "Content-Type": body?.defaultType }).overriddenBy(headers),
    bytes: body?.bytes ?? Buffer.alloc(0),
    durationMs: NaN,
    request,
  });
}
