import { inspect } from "node:util";
import { BODY, jsonOf } from "../assertions/body";
import { verify } from "../assertions/verdict";
import type { Dialect } from "../dialects/types";
import { Failure } from "../errors/failure";
import { FinalFailure } from "../errors/final-failure";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { toPlain } from "../json/plain";
import { describeExchange, PREVIEW_LIMITS } from "../output/exchange";
import { forDisplay } from "../output/terminal";
import type { Suite } from "../suite/suite";
import { lazy, memoize } from "../util/memoize";
import { toSandbox } from "../util/realm";
import { checkedParts, type CheckedPart } from "./checked-parts";
import type { ApiResponse, SentRequest } from "./types";

const views = new WeakMap<HttpResponse, ApiResponse>();
const readers = new WeakMap<object, () => HttpResponse>();

const dialects = new WeakMap<object, Dialect>();

const schemas = lazy(() => ({
  ...(require("../contracts/named-schemas") as typeof import("../contracts/named-schemas")),
  ...(require("../contracts/schema/check") as typeof import("../contracts/schema/check")),
}));

/** The response behind one that was handed to the user. */
export const responseBehind = (value: object): HttpResponse | undefined => readers.get(value)?.();

/** The dialect of the client that got a response, by which matchers compare it. */
export const dialectBehind = (value: object): Dialect | undefined => dialects.get(value);

export function viewRequest({ method, url, headers, body }: HttpRequest): SentRequest {
  return toSandbox({ method, url, headers: headers.toRecord(), body: body?.bytes });
}

/** Outside a scenario nothing else would hide the secrets in a failure. */
export function withoutSecrets(error: unknown, { secrets }: Suite): unknown {
  if (!(error instanceof Failure)) return error;
  const Kind = error instanceof FinalFailure ? FinalFailure : Failure;
  return new Kind(forDisplay(error.message, secrets));
}

function validated(response: HttpResponse, name: string, suite: Suite): unknown {
  const { findNamedSchema, satisfiesSchema } = schemas();
  try {
    const { schema, draft } = findNamedSchema(name, suite);
    verify(satisfiesSchema(jsonOf(response), `${BODY}, as ${name},`, schema, draft));
  } catch (error) {
    throw withoutSecrets(error, suite);
  }
  return toPlain(jsonOf(response));
}

type Member = Exclude<keyof ApiResponse, "json" | "as">;

const MEMBERS: Record<Member, (response: HttpResponse) => unknown> = {
  status: ({ status }) => status,
  statusText: ({ statusText }) => statusText,
  headers: ({ headers }) => headers.toRecord(),
  text: ({ text }) => text,
  bytes: ({ bytes }) => bytes,
  durationMs: ({ durationMs }) => durationMs,
  request: ({ request }) => viewRequest(request),
};

const PARTS: Record<string, CheckedPart | undefined> = {
  status: "status",
  statusText: "status",
  text: "body read by code",
  bytes: "body read by code",
};

type Read = (part?: CheckedPart) => HttpResponse;

function createView(read: Read, suite: Suite, isReadable: boolean): ApiResponse {
  const view = toSandbox({});
  // Each part is made when it is first read: a body that cannot be decoded fails only then.
  const values = new Map<string, unknown>();
  for (const [name, valueOf] of Object.entries(MEMBERS)) {
    const get = (): unknown => {
      const response = read(PARTS[name]);
      return memoize(values, name, () => valueOf(response));
    };
    const enumerable = isReadable || !["text", "bytes"].includes(name);
    Object.defineProperty(view, name, { get, enumerable });
  }
  const describe = (response: HttpResponse): string =>
    forDisplay(
      describeExchange(response.request, response, PREVIEW_LIMITS, suite.secrets),
      suite.secrets,
    );
  Object.defineProperties(view, {
    json: { value: () => toPlain(jsonOf(read("body read by code"))) },
    as: { value: (name: string) => validated(read("body"), name, suite) },
    [inspect.custom]: { value: () => describe(read()) },
  });
  readers.set(view, read);
  dialects.set(view, suite.dialect);
  return view as ApiResponse;
}

/** The response for the user's code. `onRead` hears when that looks at it. */
export function viewResponse(
  response: HttpResponse,
  suite: Suite,
  onRead?: () => void,
): ApiResponse {
  const read: Read = (part) => {
    onRead?.();
    if (part) checkedParts(response).add(part);
    return response;
  };
  return memoize(views, response, () => createView(read, suite, !response.unreadable));
}
