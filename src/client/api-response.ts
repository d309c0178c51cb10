import { inspect } from "node:util";
import { BODY, jsonOf } from "../assertions/body";
import { verify } from "../assertions/verdict";
import { Failure } from "../errors/failure";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { toPlain } from "../json/plain";
import { describeExchange, PREVIEW_LIMITS } from "../output/exchange";
import { forDisplay } from "../output/terminal";
import { memoize } from "../util/memoize";
import { toSandbox } from "../util/realm";
import type { Suite } from "./suite";
import type { ApiResponse, SentRequest } from "./types";

const views = new WeakMap<HttpResponse, ApiResponse>();
const viewed = new WeakMap<object, HttpResponse>();

/** The response behind one that was handed to the user. */
export const responseBehind = (value: object): HttpResponse | undefined => viewed.get(value);

export function viewRequest({ method, url, headers, body }: HttpRequest): SentRequest {
  return toSandbox({ method, url, headers: headers.toRecord(), body: body?.bytes });
}

/** Outside a scenario nothing else would hide the secrets in a failure. */
export function withoutSecrets(error: unknown, { secrets }: Suite): unknown {
  return error instanceof Failure ? new Failure(forDisplay(error.message, secrets)) : error;
}

function validated(response: HttpResponse, name: string, suite: Suite): unknown {
  const { findNamedSchema } =
    require("../contracts/named-schemas") as typeof import("../contracts/named-schemas");
  const { satisfiesSchema } =
    require("../contracts/schema/check") as typeof import("../contracts/schema/check");
  try {
    const { schema, draft } = findNamedSchema(name, suite.settings);
    verify(satisfiesSchema(jsonOf(response), `${BODY}, as ${name},`, schema, draft));
  } catch (error) {
    throw withoutSecrets(error, suite);
  }
  return toPlain(jsonOf(response));
}

export function viewResponse(response: HttpResponse, suite: Suite): ApiResponse {
  return memoize(views, response, () => {
    const { status, statusText, bytes, durationMs, text } = response;
    const view = toSandbox({
      status,
      statusText,
      headers: response.headers.toRecord(),
      text,
      bytes,
      durationMs,
      request: viewRequest(response.request),
    });
    Object.defineProperties(view, {
      json: { value: () => toPlain(jsonOf(response)) },
      as: { value: (name: string) => validated(response, name, suite) },
      [inspect.custom]: {
        value: () =>
          forDisplay(
            describeExchange(response.request, response, PREVIEW_LIMITS, suite.secrets),
            suite.secrets,
          ),
      },
    });
    viewed.set(view, response);
    return view as ApiResponse;
  });
}
