import type { Readable } from "node:stream";
import { Inbox } from "../../arrivals/inbox";
import { statusLine } from "../../assertions/status";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import type { Body } from "../../http/body";
import { EventStream, finishedStream, type StreamEvent } from "../../http/event-stream";
import { EVENT_STREAM_TYPE, isEventStream, mediaTypeOf } from "../../http/headers";
import type { HttpResponse } from "../../http/messages";
import { requestTitle } from "../../output/exchange";
import { quote } from "../../text/words";
import { nextRequest } from "../sending/send";
import { watch } from "./watch";

function noteTokens({ suite: { secrets } }: ScenarioState, stream: Inbox<StreamEvent>): void {
  stream.inspect(({ name, data }) => {
    // An event called "token" may just as well be a word from a language model.
    if (secrets.names.has(name) && /^[\w.~+/=-]{16,}$/.test(data)) secrets.note(data);
  });
}

function listen(state: ScenarioState, body: Readable, title: string): void {
  const stream = new EventStream(body, state.suite.settings.maxResponseBytes);
  noteTokens(state, stream);
  watch(state, stream, {
    source: "stream",
    title: `Event stream ${title}`,
    read: ({ name, data }) => [`the event ${quote(name)}`, data],
    close: () => stream.end(),
  });
  setOpened(state, stream);
}

function setOpened({ streams }: ScenarioState, opened: EventStream | HttpResponse): void {
  streams.opened = opened;
  streams.finished = undefined;
}

/** A refusal is an ordinary response, so that a scenario can expect it. With a body, it posts. */
export async function openStream(call: StepCall, url: string, body?: Body): Promise<void> {
  const { state } = call;
  const { request, sending } = nextRequest(call, body && "POST", url, {
    body,
    accept: EVENT_STREAM_TYPE,
  });
  const stream = (events: Readable): void => listen(state, events, requestTitle(request));
  const response = await state.send(request, { ...sending, stream });
  if (!response.isStream) setOpened(state, response);
  else if (!isEventStream(response.headers)) {
    const type = mediaTypeOf(response.headers) || "missing";
    throw new Failure(
      `The response is no event stream: its Content-Type is ${type}, and not ${EVENT_STREAM_TYPE}.`,
    );
  }
}

/** The events in the latest response, if that is an event stream which has come whole. */
function eventsInLatest(state: ScenarioState): Inbox<StreamEvent> | undefined {
  const { latest, streams } = state;
  const response = latest?.exchange.response;
  if (!response || response === streams.opened) return undefined;
  if (response.isStream || !isEventStream(response.headers)) return undefined;
  if (streams.finished?.response !== response) {
    // The response has been searched for forbidden keys and reported, as any other is.
    streams.finished = { response, events: finishedStream(state.response.text) };
    noteTokens(state, streams.finished.events);
  }
  return streams.finished.events;
}

function noStream({ latest }: ScenarioState): Failure {
  const type = latest && (mediaTypeOf(latest.exchange.response.headers) || "missing");
  return new Failure(
    'No event stream is open. Put this before it: I open the event stream "…"' +
      (type ? `\nThe latest response is none either: its Content-Type is ${type}.` : ""),
  );
}

/**
 * "The stream": the one that is open, or else the latest response if it is one. Events of an
 * earlier response never count for a later one.
 */
export function currentStream(state: ScenarioState): Inbox<StreamEvent> {
  const { opened, finished } = state.streams;
  if (opened instanceof Inbox && !opened.ending) return opened;
  const events = eventsInLatest(state);
  if (events) return events;
  if (!opened || finished) throw noStream(state);
  if (opened instanceof Inbox) return opened;
  throw new Failure(`No event stream is open: the request for it got ${statusLine(opened)}.`);
}
