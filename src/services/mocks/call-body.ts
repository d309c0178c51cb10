import { tryJsonOf } from "../../assertions/body";
import type { Failure } from "../../errors/failure";
import { HttpResponse, type HttpRequest } from "../../http/messages";
import type { Json } from "../../json/value";
import { memoize } from "../../util/memoize";

const messages = new WeakMap<HttpRequest, HttpResponse>();

/** A call's body is read as a response's is: by its charset, and as strict JSON. */
export function messageOfCall(request: HttpRequest): HttpResponse {
  const { headers, body } = request;
  const received = { status: 0, statusText: "", durationMs: NaN, headers, request };
  return memoize(
    messages,
    request,
    () => new HttpResponse({ ...received, bytes: body?.bytes ?? Buffer.alloc(0) }),
  );
}

export const jsonOfCall = (request: HttpRequest): Json | Failure =>
  tryJsonOf(messageOfCall(request));
