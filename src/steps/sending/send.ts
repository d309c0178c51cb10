import type { Sending } from "../../client/traffic";
import { warnOfLegacyBehaviour } from "../../context/legacy-warnings";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import type { SendingStyle } from "../../dialects/types";
import { readBytes } from "../../files/read";
import type { Body } from "../../http/body";
import { guessType } from "../../http/guess-type";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { resolveUrl, splitUrl } from "../../http/url";

/** Sends as `I request …` does. */
export function sendRequest(
  state: ScenarioState,
  path: string,
  named?: string,
): Promise<HttpResponse> {
  const { dialect, content, headers } = state;
  const method = content.method(named);
  if (named !== undefined && method.toUpperCase() !== named.toUpperCase())
    warnOfLegacyBehaviour(state, `this ${named} goes out as ${method}, because a form was set`);
  if (content.carriedOver)
    warnOfLegacyBehaviour(
      state,
      `this request sends the ${content.carriedOver} of an earlier one again`,
    );
  const url = state.url(path, dialect.requestStyle);
  const request = { method, ...content.take(url), headers: headers.take() };
  return state.send(request, state.sending(dialect.requestStyle));
}

interface Details {
  body?: Body;
  /** The Accept header, unless one is set. */
  accept?: string;
  /** Changes the URL once it is absolute. */
  changeUrl?: (url: string) => string;
  style?: SendingStyle;
  sending?: Partial<Sending>;
}

/** The request of `I send a … request`, and of the steps that send as it does. */
export function nextRequest(
  call: StepCall,
  named: string | undefined,
  written: string,
  details: Details = {},
): { request: HttpRequest; sending: Sending } {
  const { state } = call;
  const { dialect, content } = state;
  const { body, accept, sending, changeUrl = (url) => url, style = dialect.sendStyle } = details;
  const method = named ?? (dialect.keepsContent ? "GET" : content.method(undefined));
  const url = changeUrl(state.url(written, style));
  const set = state.headers.take({ lastValueWins: dialect.lastValueWins(call.isBare("method")) });
  const headers = accept && !set.has("accept") ? set.adding("Accept", accept) : set;
  return {
    request: { method, headers, ...content.takeWith(url, body) },
    sending: { ...state.sending(style), ...sending },
  };
}

/** Sends that request. */
export function sendNextRequest(...args: Parameters<typeof nextRequest>): Promise<HttpResponse> {
  const { request, sending } = nextRequest(...args);
  return args[0].state.send(request, sending);
}

/** Sends a link's path and query to the API's origin. */
export function getFromApi(call: StepCall, link: string): Promise<HttpResponse> {
  const { path, query = "" } = splitUrl(link);
  return sendNextRequest(call, undefined, resolveUrl(call.state.baseUri, `/.${path}${query}`));
}

/** Prepares a body that implies a Content-Type. Where content is kept, so is that header. */
export function prepareTypedBody(state: ScenarioState, body: Body): void {
  if (!state.dialect.keepsContent) return state.content.setBody(body);
  const { type, defaultType = "", ...untyped } = body;
  state.content.setBody(untyped);
  state.headers.set("Content-Type", type ?? defaultType);
}

export function prepareFileBody(state: ScenarioState, name: string, type?: string): void {
  const file = state.file(name);
  const bytes = readBytes(file);
  prepareTypedBody(state, { bytes, file, type, defaultType: guessType(bytes) });
}
