import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import type { SendingStyle } from "../../dialects/types";
import { readBytes } from "../../files/read";
import type { Body } from "../../http/body";
import { guessType } from "../../http/guess-type";
import type { HttpResponse } from "../../http/messages";

/** Sends as imbo's sentences do, with the body, form and query that they have prepared. */
export function sendImbo(
  state: ScenarioState,
  path: string,
  method?: string,
): Promise<HttpResponse> {
  const { dialect, content, headers } = state;
  const request = {
    method: dialect.method(method, content),
    ...content.take(state.url(path, dialect.requestStyle)),
    headers: headers.take(),
  };
  return state.send(request, state.sending(dialect.requestStyle));
}

interface RestRequest {
  body?: Body;
  /** Changes the URL once it is absolute. */
  amendUrl?: (url: string) => string;
  style?: SendingStyle;
}

/** Sends as `I send a … request` does in the configured dialect. */
export function sendRest(
  call: StepCall,
  method: string,
  written: string,
  { body, amendUrl, style = call.state.dialect.sendStyle }: RestRequest = {},
): Promise<HttpResponse> {
  const { state } = call;
  state.content.refuseUnsent();
  const url = state.url(written, style);
  const lastValueWins = state.dialect.lastValueWins(call.isBare("method"));
  const headers = state.headers.take({ lastValueWins });
  return state.send({ method, url: amendUrl?.(url) ?? url, headers, body }, state.sending(style));
}

export function setFileBody(state: ScenarioState, name: string, type?: string): void {
  const file = state.file(name);
  const bytes = readBytes(file);
  state.content.setBody({ bytes, file });
  state.headers.set("Content-Type", type ?? guessType(bytes));
}
