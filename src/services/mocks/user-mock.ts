import { types } from "node:util";
import { Failure } from "../../errors/failure";
import { JSON_TYPE, textBody, type Body } from "../../http/body";
import { HeaderList } from "../../http/headers";
import type { HttpRequest } from "../../http/messages";
import { splitUrl } from "../../http/url";
import { fromPlain, toPlain } from "../../json/plain";
import { printJson } from "../../json/print";
import type { Suite } from "../../suite/suite";
import { didYouMean, quote } from "../../text/words";
import { toSandbox, userArray, userObject } from "../../util/realm";
import { jsonOfCall, messageOfCall } from "./call-body";
import { replyWith, type Reply } from "./reply";
import { requireMock } from "./require-mock";
import { queryOf, CallPattern } from "./route";
import { nameOfCall } from "./session";
import type { Mock, MockCall, MockResponse } from "./types";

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

function replyOf(response: MockResponse): Reply {
  const unknown = Object.keys(response).find((key) => !(KEYS as string[]).includes(key));
  if (unknown !== undefined)
    throw new Failure(
      `A mock's response has no ${quote(unknown)}.${didYouMean(unknown, KEYS)} It takes ${KEYS.join(", ")}.`,
    );
  const { status = 200, headers = {}, delayMs = 0, drop } = response;
  if (!(delayMs >= 0 && delayMs < 2 ** 31))
    throw new Failure(`"delayMs" must be a number of milliseconds, and it is ${delayMs}.`);
  if (drop) return { delayMs };
  return replyWith(status, { headers: HeaderList.from(headers), body: bodyOf(response), delayMs });
}

function viewCall(request: HttpRequest): MockCall {
  const { method, url, headers } = request;
  const { text, bytes } = messageOfCall(request);
  const json = (): unknown => {
    const value = jsonOfCall(request);
    if (value instanceof Failure)
      throw new Failure(`The body of ${nameOfCall(request)} is not JSON: ${value.message}.`);
    return toPlain(value);
  };
  const call = {
    method,
    path: splitUrl(url).path,
    query: userObject(queryOf(url)),
    url,
    headers: headers.toRecord(),
    text,
    bytes,
  };
  return Object.defineProperty(toSandbox(call), "json", { value: json }) as MockCall;
}

/** What `mock(name)` returns. */
export function userMock(suite: Suite, name: string): Mock {
  const mocks = requireMock(suite, name);
  return toSandbox<Mock>({
    url: mocks.urls[name] as string,
    answer(method, path, response = {}) {
      const reply = typeof response === "object" ? replyOf(response) : replyWith(response);
      mocks.session.addAnswer(name, new CallPattern(method, path), reply);
    },
    get calls() {
      return userArray(mocks.session.callsTo(name).map(viewCall));
    },
  });
}
