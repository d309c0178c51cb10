import { docStringJson } from "../../assertions/body";
import { strictDifferences } from "../../assertions/compare/strict-contains";
import { listDifferences, type Difference } from "../../assertions/verdict";
import type { ScenarioState } from "../../context/scenario-state";
import { Failure } from "../../errors/failure";
import type { EventStream } from "../../http/event-stream";
import { tryParseJson } from "../../json/parse";
import type { Json } from "../../json/value";
import { count, indent, quote } from "../../text/words";
import { stepsFor, withText } from "../define";
import { describeEvent, latestStream, openStream, refuseForbiddenKeys } from "./open";

const { When, Then } = stepsFor("streams");

const LISTED_EVENTS = 15;
const LISTED_CHARACTERS = 200;
const keywords = ["sse", "server-sent", "eventsource", "push", "subscribe", "wait"];

function listEvents({ events, consumed }: EventStream): string {
  if (events.length === 0) return "No event came.";
  const first = Math.max(0, events.length - LISTED_EVENTS);
  const lines = events.slice(first).map((event, index) => {
    const note = first + index < consumed ? "  (an earlier step went past it)" : "";
    return describeEvent(event, LISTED_CHARACTERS) + note;
  });
  if (first > 0) lines.unshift(`… ${count(first, "event")} before these`);
  return `These came:\n${indent(lines.join("\n"))}`;
}

function differencesIn(data: string, expected: Json, { host }: ScenarioState): Difference[] {
  const actual = tryParseJson(data);
  if (actual instanceof Failure)
    return [{ path: "", message: `it is not JSON: ${actual.message}` }];
  return strictDifferences(expected, actual, host.matchers);
}

async function expectEvent(state: ScenarioState, name: string, expected?: Json): Promise<void> {
  const stream = latestStream(state);
  const { deadline, suite } = state;
  const { timeout } = suite.settings;
  let differences: Difference[] = [];
  const found = await stream.next(
    (event) => {
      if (event.name !== name) return false;
      if (expected !== undefined) differences = differencesIn(event.data, expected, state);
      return differences.length === 0;
    },
    deadline === undefined ? timeout : Math.max(0, deadline - performance.now()),
  );
  refuseForbiddenKeys(state, stream);
  if (found) return;

  const wanted = `the event ${quote(name)}${expected === undefined ? "" : " with that JSON"}`;
  const late =
    deadline === undefined
      ? `none came within ${timeout} ms. The "timeout" option sets this limit`
      : "none came";
  const reason = stream.ending ?? late;
  const paragraphs = [`Expected the stream to send ${wanted}, but ${reason}.`, listEvents(stream)];
  if (differences.length > 0)
    paragraphs.push(`The last ${quote(name)} differs:\n${listDifferences(differences)}`);
  throw new Failure(paragraphs.join("\n\n"));
}

When(
  "I open the event stream :url",
  {
    origin: "behat-api-jest",
    description:
      "A GET whose status and headers become the latest response. It stays open beside later requests, until the scenario ends.",
    keywords,
    example: 'I open the event stream "/events"',
    kinds: { url: "url" },
  },
  openStream,
);

Then(
  "the stream should send the event :name",
  {
    origin: "behat-api-jest",
    description:
      "Waits, up to `timeout`, for such an event after the last one that matched. An event without a name is `message`.",
    keywords,
    example: 'the stream should send the event "sold"',
    waits: true,
  },
  ({ state }, name) => expectEvent(state, name),
);

Then(
  "the stream should send the event :name with JSON:",
  {
    origin: "behat-api-jest",
    description:
      "The same, for an event whose data contains the doc string's JSON, by the strict rule.",
    keywords,
    example: withText('the stream should send the event "sold" with JSON:', '{"id": 7}'),
    docString: "required",
    waits: true,
  },
  ({ state, docString }, name) => expectEvent(state, name, docStringJson(docString)),
);
