import { Failure } from "../../errors/failure";
import type { HttpRequest } from "../../http/messages";
import { splitUrl } from "../../http/url";
import { toPlain } from "../../json/plain";
import type { Suite } from "../../suite/suite";
import { toSandbox, userArray, userObject } from "../../util/realm";
import { jsonOfCall, messageOfCall } from "./call-body";
import { CallPattern, nameOfCall, queryOf } from "./call-pattern";
import { replyOf } from "./reply";
import { requireMock } from "./require-mock";
import type { Mock, MockCall } from "./types";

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
    answer(method, path, response) {
      const reply =
        typeof response === "function"
          ? async (request: HttpRequest) => replyOf((await response(viewCall(request))) ?? {})
          : replyOf(response);
      mocks.log.addAnswer(name, { pattern: new CallPattern(method, path), reply });
    },
    get calls() {
      return userArray(mocks.log.callsTo(name).map(({ request }) => viewCall(request)));
    },
  });
}
