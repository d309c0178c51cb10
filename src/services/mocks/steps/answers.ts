import type { StepCall } from "../../../context/step-call";
import { JsonSyntaxError } from "../../../errors/json-syntax-error";
import { JSON_TYPE, textBody, type Body } from "../../../http/body";
import { tryParseJson } from "../../../json/parse";
import { stepsFor, withText } from "../../../steps/define";
import { secondsIn } from "../../../steps/flow/duration";
import { replyWith, type Reply } from "../reply";
import { requireMock } from "../require-mock";
import { CallPattern } from "../route";

const { Given } = stepsFor({ heading: "Mocks and webhooks" });
const kinds = { path: "url" } as const;

function bodyOf({ step: { docString } }: StepCall): Body | undefined {
  if (docString === undefined) return undefined;
  const isJson = !(tryParseJson(docString) instanceof JsonSyntaxError);
  return textBody(docString, isJson ? JSON_TYPE : "text/plain; charset=utf-8");
}

function addAnswer({ state }: StepCall, mock: string, route: CallPattern, reply: Reply): void {
  requireMock(state.suite, mock).session.addAnswer(mock, route, reply);
}

Given(
  "the :mock mock answers :method :path with :status(:)",
  {
    origin: "behat-api-jest",
    docString: "optional",
    description:
      "A doc string is the body, typed as JSON if it is JSON. `*` in the path is one segment, and a query in it must be among the call's. Several answers to one call are given in turn, and the last one stays.",
    recommended: true,
    keywords: ["stub", "fake", "webhook", "service", "upstream"],
    example: withText('the "rates" mock answers GET "/rates/*" with 200', '{"rate": 11}'),
    kinds,
  },
  (call, mock, method, path, status) =>
    addAnswer(call, mock, new CallPattern(method, path), replyWith(status, { body: bodyOf(call) })),
);

Given(
  "the :mock mock answers :method :path with :status after :seconds second(s)(:)",
  {
    origin: "behat-api-jest",
    docString: "optional",
    description: "The same answer, but late.",
    keywords: ["slow", "delay", "timeout"],
    example: 'the "rates" mock answers GET "/rates/*" with 200 after 2 seconds',
    kinds,
  },
  (call, mock, method, path, status, seconds) => {
    const reply = replyWith(status, { body: bodyOf(call), delayMs: secondsIn(seconds) * 1000 });
    addAnswer(call, mock, new CallPattern(method, path), reply);
  },
);

Given(
  "the :mock mock drops :method :path",
  {
    origin: "behat-api-jest",
    description: "Resets the connection, in place of an answer.",
    keywords: ["outage", "down", "network", "fault"],
    example: 'the "rates" mock drops GET "/rates/*"',
    kinds,
  },
  (call, mock, method, path) => addAnswer(call, mock, new CallPattern(method, path), {}),
);
