import type { Body } from "../http/body";
import type { HttpResponse } from "../http/messages";
import type { SendingStyle } from "./dialects";
import type { ScenarioState } from "./scenario-state";
import type { StepCall } from "./step-call";

/** Sends as imbo's sentences do, with the body, form and query that they have prepared. */
export function sendImbo(
  state: ScenarioState,
  path: string,
  method?: string,
): Promise<HttpResponse> {
  const { imbo, content, headers } = state;
  const request = {
    method: imbo.method(method, content),
    ...content.take(state.url(path, imbo)),
    headers: headers.take(),
  };
  return state.send(request, state.sending(imbo));
}

interface RestRequest {
  body?: Body;
  /** Changes the URL once it is absolute. */
  amendUrl?: (url: string) => string;
  style?: SendingStyle;
}

/** Sends as `I send a … request` does in the configured dialect. */
export function sendRest(
  { state, step }: StepCall,
  method: string,
  written: string,
  { body, amendUrl, style = state.rest }: RestRequest = {},
): Promise<HttpResponse> {
  state.content.refuseUnsent();
  const url = state.url(written, style);
  const hasBareMethod = /^(I )?send a (multipart )?\w+ request/i.test(step.text);
  const headers = state.headers.take({ lastValueWins: state.rest.lastValueWins(!hasBareMethod) });
  return state.send({ method, url: amendUrl?.(url) ?? url, headers, body }, state.sending(style));
}
