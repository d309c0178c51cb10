import { apiOn } from "../client/api";
import { viewRequest } from "../client/api-response";
import { perScenarioContext } from "../context/scenario-context";
import type { ScenarioState } from "../context/scenario-state";
import type { OutgoingRequest, RequestContext } from "../context/types";
import type { Hook } from "../dsl/registry";
import type { HttpRequest } from "../http/messages";
import { toSandbox } from "../util/realm";
import { withinStepTimeout } from "./deadline";

/** The request, with the headers that the BeforeRequest hooks leave it. */
export async function runRequestHooks(
  hooks: Hook<RequestContext>[],
  state: ScenarioState,
  request: HttpRequest,
): Promise<HttpRequest> {
  const { suite, traffic } = state;
  let { headers } = request;
  for (const hook of hooks) {
    const outgoing: OutgoingRequest = {
      ...viewRequest(request),
      get headers() {
        return Object.freeze(headers.toRecord());
      },
      setHeader: (name, value) => void (headers = headers.replacing(name, value)),
      removeHeader: (name) => void (headers = headers.without(name)),
    };
    const context = {
      ...perScenarioContext(state),
      // Frozen, so that assigning to it is an error and not a change that is lost.
      request: Object.freeze(toSandbox(outgoing)),
      api: apiOn(traffic, suite, { skipHooks: true }),
    };
    await withinStepTimeout(suite.settings.stepTimeout, "A BeforeRequest hook", () =>
      hook.run(context),
    );
  }
  return { ...request, headers };
}
