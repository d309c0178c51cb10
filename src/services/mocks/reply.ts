import { STATUS_CODES } from "node:http";
import { types } from "node:util";
import { Failure } from "../../errors/failure";
import { JSON_TYPE, textBody, type Body } from "../../http/body";
import { inDeclaredCharset } from "../../http/content-type";
import { HeaderList } from "../../http/headers";
import { HttpResponse, type HttpRequest } from "../../http/messages";
import { fromPlain } from "../../json/plain";
import { printJson } from "../../json/print";
import { isRecord } from "../../options/rules";
import { didYouMean, quote } from "../../text/words";
import type { MockResponse } from "./types";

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

const KEYS: (keyof MockResponse)[] = ["status", "headers", "json", "body", "delayMs", "drop"];

function bodyOf({ json, body }: MockResponse): Body | undefined {
  if (json !== undefined && body !== undefined)
    throw new Failure("A mock's response has one body, and this one was given json and body.");
  if (json !== undefined)
    return textBody(printJson(fromPlain(json, "The json of the response")), JSON_TYPE);
  if (body === undefined) return undefined;
  if (typeof body === "string" || types.isUint8Array(body)) return { bytes: Buffer.from(body) };
  throw new Failure(
    'The body of a mock\'s response is a string or bytes. For an object, use "json".',
  );
}

function checkKeys(response: unknown): void {
  if (!isRecord(response))
    throw new Failure(`A mock's response is a status, or a plain object with ${KEYS.join(", ")}.`);
  const unknown = Object.keys(response).find((key) => !(KEYS as string[]).includes(key));
  if (unknown !== undefined)
    throw new Failure(
      `A mock's response has no ${quote(unknown)}.${didYouMean(unknown, KEYS)} It takes ${KEYS.join(", ")}.`,
    );
}

/** A response that the user's code or options have given. */
export function replyOf(response: MockResponse | number = {}): Reply {
  if (typeof response !== "object") return replyWith(response);
  checkKeys(response);
  const { status = 200, headers = {}, delayMs = 0, drop } = response;
  if (!(delayMs >= 0 && delayMs < 2 ** 31))
    throw new Failure(`"delayMs" must be a number of milliseconds, and it is ${delayMs}.`);
  if (drop) return { delayMs };
  return replyWith(status, { headers: HeaderList.from(headers), body: bodyOf(response), delayMs });
}

/** Undefined if the call is dropped. `added` goes over the reply's own headers. */
export function responseTo(
  request: HttpRequest,
  { status, headers: own = new HeaderList(), body }: Reply,
  added = new HeaderList(),
): HttpResponse | undefined {
  if (status === undefined) return undefined;
  const implied = HeaderList.from({ "Content-Type": body?.defaultType });
  const headers = implied.overriddenBy(own).overriddenBy(added);
  return new HttpResponse({
    status,
    statusText: STATUS_CODES[status] ?? "",
    headers,
    bytes: inDeclaredCharset({ ...request, headers, body }).body?.bytes ?? Buffer.alloc(0),
    durationMs: NaN,
    request,
  });
}
