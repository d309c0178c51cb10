import type { Readable } from "node:stream";
import { statusLine } from "../../assertions/status";
import { cannotCheckKeys, leakInEvents } from "../../client/forbidden-keys";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { EventStream, type StreamEvent } from "../../http/event-stream";
import { EVENT_STREAM_TYPE, isEventStream, mediaTypeOf } from "../../http/headers";
import type { HttpResponse } from "../../http/messages";
import { clip } from "../../text/words";
import { grace } from "../../util/grace";
import { nextRequest } from "../sending/send";

const PRINTED_CHARACTERS = 10_000;

/** The stream that a scenario opened last, or the response that refused it. */
const latest = new WeakMap<ScenarioState, EventStream | HttpResponse>();
/** How many of a stream's events have been searched for forbidden keys. */
const searched = new WeakMap<EventStream, number>();

export const describeEvent = ({ name, data }: StreamEvent, limit: number): string =>
  `${clip(name)}  ${clip(data, limit).replaceAll("\n", "\n  ")}`.trimEnd();

/** Holds the events that have come since the last call to the `forbiddenKeys` option. */
export function refuseForbiddenKeys({ suite }: ScenarioState, stream: EventStream): void {
  if (suite.settings.forbiddenKeys.length === 0) return;
  const leaked = leakInEvents(stream.events.slice(searched.get(stream)), suite);
  searched.set(stream, stream.events.length);
  if (leaked) throw new Failure(leaked);
}

async function finish(state: ScenarioState, stream: EventStream): Promise<void> {
  if (state.suite.settings.forbiddenKeys.length === 0) return stream.close();
  // An event that the last request caused may be in the socket still, or being unpacked.
  if (!stream.ending) await grace();
  stream.close();
  refuseForbiddenKeys(state, stream);
  if (stream.hasUnreadRest)
    throw new Failure(cannotCheckKeys(`The stream was not read to its end: ${stream.ending}.`));
}

function listen(state: ScenarioState, body: Readable): EventStream {
  const { secrets, settings } = state.suite;
  const stream = new EventStream(body, settings.maxResponseBytes, (event) => {
    secrets.noteText(event.data);
    // An event called "token" may just as well be a word from a language model.
    if (secrets.names.has(event.name) && /^[\w.~+/=-]{16,}$/.test(event.data))
      secrets.note(event.data);
    if (settings.debug) state.host.print(`< event ${describeEvent(event, PRINTED_CHARACTERS)}`);
  });
  state.host.atEnd(() => finish(state, stream));
  return stream;
}

/** A status other than 200 is an ordinary response, so that a scenario can expect a refusal. */
export async function openStream(call: StepCall, url: string): Promise<void> {
  const { state } = call;
  const { request, sending } = nextRequest(call, undefined, url);
  const headers = request.headers.has("accept")
    ? request.headers
    : request.headers.adding("Accept", EVENT_STREAM_TYPE);
  const stream = (body: Readable): void => void latest.set(state, listen(state, body));
  const response = await state.send({ ...request, headers }, { ...sending, stream });
  if (!response.isStream) latest.set(state, response);
  else if (!isEventStream(response.headers)) {
    const type = mediaTypeOf(response.headers) || "missing";
    throw new Failure(
      `The response is no event stream: its Content-Type is ${type}, and not ${EVENT_STREAM_TYPE}.`,
    );
  }
}

export function latestStream(state: ScenarioState): EventStream {
  const opened = latest.get(state);
  if (!opened)
    throw new Failure('No event stream is open. Put this before it: I open the event stream "…"');
  if (!("status" in opened)) return opened;
  throw new Failure(`No event stream is open: the request for it got ${statusLine(opened)}.`);
}
