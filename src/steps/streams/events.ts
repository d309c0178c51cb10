import { docStringJson } from "../../assertions/body";
import type { ScenarioState } from "../../context/scenario-state";
import { jsonBody } from "../../http/body";
import type { Json } from "../../json/value";
import { quote } from "../../text/words";
import { stepsFor, withText } from "../define";
import { currentStream, openStream } from "./open-stream";
import { expectNext } from "./watch";

const { When, Then } = stepsFor("streams");

const keywords = ["sse", "server-sent", "eventsource", "push", "subscribe", "wait"];

function expectEvent(state: ScenarioState, name: string, expected?: Json): Promise<void> {
  return expectNext(state, currentStream(state), {
    claim: `the stream to send the event ${quote(name)}`,
    isCandidate: (event) => event.name === name,
    json:
      expected === undefined
        ? undefined
        : { expected, textOf: ({ data }) => data, noun: quote(name) },
  });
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
  (call, url) => openStream(call, url),
);

When(
  "I open the event stream :url with JSON body:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description: "The same with a POST of the doc string, which must be JSON.",
    keywords: [...keywords, "chat", "llm"],
    example: withText('I open the event stream "/chat" with JSON body:', '{"prompt": "Hello"}'),
    kinds: { url: "url" },
  },
  (call, url) => {
    docStringJson(call.docString);
    return openStream(call, url, jsonBody(call.docString));
  },
);

Then(
  "the stream should send the event :name",
  {
    origin: "behat-api-jest",
    description:
      "Waits, up to `timeout`, for such an event after the last one that matched. An event without a name is `message`. With no stream open, it reads the latest response.",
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
