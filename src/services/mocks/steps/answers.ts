import { strictDifferences } from "../../../assertions/compare/strict-contains";
import type { StepCall } from "../../../context/step-call";
import { Failure } from "../../../errors/failure";
import { JsonSyntaxError } from "../../../errors/json-syntax-error";
import { readBytes } from "../../../files/read";
import { BINARY_TYPE, JSON_TYPE, textBody, typeByExtension, type Body } from "../../../http/body";
import { HeaderList } from "../../../http/headers";
import { tryParseJson } from "../../../json/parse";
import { stepsFor, withText } from "../../../steps/define";
import { secondsIn } from "../../../steps/flow/duration";
import { missingInBody } from "../call-body";
import { CallPattern, type BodyCondition } from "../call-pattern";
import type { Mocks } from "../mocks";
import { replyWith, type Reply } from "../reply";
import { requireMock } from "../require-mock";

const { Given } = stepsFor({ heading: "Mocks and webhooks" });
const common = { origin: "behat-api-jest", kinds: { path: "url" } } as const;

/** By the word after `"""`, which is a media type or an extension, or else by the text. */
function typeOf(docString: string, mediaType = ""): string {
  const named = mediaType.includes("/") ? mediaType : typeByExtension(`body.${mediaType}`);
  if (named === mediaType || named !== BINARY_TYPE)
    return /^text\/[^;]*$/.test(named) ? `${named}; charset=utf-8` : named;
  return tryParseJson(docString) instanceof JsonSyntaxError
    ? "text/plain; charset=utf-8"
    : JSON_TYPE;
}

function bodyOf({ step: { docString, mediaType } }: StepCall): Body | undefined {
  return docString === undefined ? undefined : textBody(docString, typeOf(docString, mediaType));
}

function containing(written: string, { state: { host } }: StepCall): BodyCondition {
  const expected = tryParseJson(written);
  if (expected instanceof JsonSyntaxError)
    throw new Failure(
      `What follows "containing" is not valid JSON: ${expected.reason}. Write it as in: containing '{"sku": "a"}'`,
    );
  // A misspelt matcher function throws now, and not when the call comes.
  strictDifferences(expected, null, host.matchers);
  return { written, missingIn: (request) => missingInBody(request, expected, host.matchers) };
}

function addAnswer(call: StepCall, mock: string, pattern: CallPattern, reply: Reply): void {
  const isDefault = / by default:?$/i.test(call.step.text);
  requireMock(call.state.suite, mock).log.addAnswer(mock, { pattern, reply, isDefault });
}

function answer(call: StepCall, mock: string, method: string, path: string, status: string): void {
  addAnswer(call, mock, new CallPattern(method, path), replyWith(status, { body: bodyOf(call) }));
}

Given(
  "the :mock mock answers :method :path with :status(:)",
  {
    ...common,
    docString: "optional",
    description:
      "A doc string is the body. In the path, `*`, `{id}` and `:id` are one segment. If several answers match a call, they are returned in order, and the last one repeats. One that is never asked for fails the scenario.",
    recommended: true,
    keywords: ["stub", "fake", "webhook", "service", "upstream"],
    example: withText('the "rates" mock answers GET "/rates/*" with 200', '{"rate": 11}'),
  },
  answer,
);

Given(
  "the :mock mock answers :method :path with :status by default(:)",
  {
    ...common,
    docString: "optional",
    description:
      "It need not be asked for, and is used only where no ordinary answer fits. Among defaults the most specific wins, and then the latest.",
    keywords: ["optional", "fallback", "background", "override"],
    example: 'the "hooks" mock answers POST "/orders" with 204 by default',
  },
  answer,
);

Given(
  "the :mock mock answers :method :path containing :json with :status( by default)(:)",
  {
    ...common,
    docString: "optional",
    description: "Only for a call whose JSON or form contains that, by the strict rule.",
    keywords: ["payload", "match", "conditional"],
    example: `the "stock" mock answers POST "/reserve" containing '{"sku": "a"}' with 409`,
  },
  (call, mock, method, path, json, status) => {
    const pattern = new CallPattern(method, path, containing(json, call));
    addAnswer(call, mock, pattern, replyWith(status, { body: bodyOf(call) }));
  },
);

Given(
  "the :mock mock answers :method :path with :status and the file :file( by default)",
  {
    ...common,
    description: "The file is the body, byte for byte, typed by its extension.",
    keywords: ["pdf", "binary", "download", "fixture"],
    example: 'the "billing" mock answers GET "/invoices/*" with 200 and the file "invoice.pdf"',
  },
  (call, mock, method, path, status, name) => {
    const body = { bytes: readBytes(call.state.file(name)), defaultType: typeByExtension(name) };
    addAnswer(call, mock, new CallPattern(method, path), replyWith(status, { body }));
  },
);

Given(
  "the :mock mock answers :method :path with :status after :seconds second(s)(:)",
  {
    ...common,
    docString: "optional",
    description: "An ordinary answer that comes late.",
    keywords: ["slow", "delay", "timeout"],
    example: 'the "rates" mock answers GET "/rates/*" with 200 after 2 seconds',
  },
  (call, mock, method, path, status, seconds) => {
    const reply = replyWith(status, { body: bodyOf(call), delayMs: secondsIn(seconds) * 1000 });
    addAnswer(call, mock, new CallPattern(method, path), reply);
  },
);

Given(
  "the :mock mock drops :method :path",
  {
    ...common,
    description: "Resets the connection, in place of an answer.",
    keywords: ["outage", "down", "network", "fault"],
    example: 'the "rates" mock drops GET "/rates/*"',
  },
  (call, mock, method, path) => addAnswer(call, mock, new CallPattern(method, path), {}),
);

Given(
  "that answer has the header :name equal to :value",
  {
    origin: "behat-api-jest",
    namedBy: { value: "name" },
    description: "Adds a header to the answer that a mock was just given.",
    keywords: ["mock", "retry-after", "location"],
    example: 'that answer has the header "Retry-After" equal to "3"',
    kinds: { value: "header" },
  },
  ({ state }, name, value) => {
    const answer = state.suite.services.get<Mocks>("mocks")?.log.latestAnswer;
    if (!answer)
      throw new Failure(
        'No mock has been given an answer yet. Put this before it: the "…" mock answers GET "…" with 200',
      );
    if (typeof answer.reply !== "function" && answer.reply.status === undefined)
      throw new Failure(`The mock drops ${answer.pattern}, so this header would not be sent.`);
    answer.headers = (answer.headers ?? new HeaderList()).adding(name, value);
  },
);
