import { waitForOneMore } from "../../../arrivals/waiting";
import { docStringJson } from "../../../assertions/body";
import { headerText } from "../../../assertions/headers";
import { wholeNumber } from "../../../assertions/length";
import { textIs } from "../../../assertions/text";
import { claim, not, type Verdict } from "../../../assertions/verdict";
import type { StepCall } from "../../../context/step-call";
import { Failure } from "../../../errors/failure";
import { groupRepeated } from "../../../http/form";
import type { HttpRequest } from "../../../http/messages";
import { splitUrl } from "../../../http/url";
import type { Json } from "../../../json/value";
import { stepsFor, withText } from "../../../steps/define";
import { capitalise, count, firstLines, indent, quote } from "../../../text/words";
import { formOfCall, jsonOfCall, messageOfCall, missingInJson } from "../call-body";
import { CallPattern, nameOfCall, queryOf } from "../call-pattern";
import { expectedFields, missingInForm } from "../form-data";
import type { MockExchange } from "../log";
import { requireMock } from "../require-mock";

const { Check, Given } = stepsFor({ heading: "Mocks and webhooks" });
const common = { origin: "behat-api-jest", waits: true, kinds: { path: "url" } } as const;

const EXPLAINED_CALLS = 3;

/** The calls that one mock has received for one pattern. */
class Received {
  constructor(
    private readonly mock: string,
    private readonly pattern: CallPattern,
    private readonly calls: MockExchange[],
  ) {}

  private claim(
    holds: boolean,
    detail: string,
    fact = `it has ${count(this.calls.length, "time")}`,
  ): Verdict {
    return claim(holds, () => [
      `the mock ${quote(this.mock)}`,
      `have received ${this.pattern}${detail}`,
      fact,
    ]);
  }

  atAll(): Verdict {
    return this.claim(this.calls.length > 0, "", this.calls.length > 0 ? undefined : "it has not");
  }

  times(expected: number): Verdict {
    return this.claim(this.calls.length === expected, ` ${count(expected, "time")}`);
  }

  /** Holds if `problemWith` finds none in some call. */
  with(detail: string, problemWith: (call: HttpRequest) => string | undefined): Verdict {
    if (this.calls.length === 0) return this.atAll();
    const problems = this.calls.map(({ request, unread }) => ({
      call: request,
      problem: unread ? `${capitalise(unread)}.` : problemWith(request),
    }));
    const verdict = this.claim(
      problems.some(({ problem }) => problem === undefined),
      ` with ${detail}`,
      "no such call has it",
    );
    const lines = problems.map(
      ({ call, problem = "" }) => `${nameOfCall(call)}\n${indent(problem)}`,
    );
    return {
      ...verdict,
      explain: () =>
        `${verdict.explain()}\n${indent(firstLines(lines, EXPLAINED_CALLS).join("\n"))}`,
    };
  }
}

/** With those that are on their way. A check for an `exact` number waits for one call too many. */
async function received(
  { state }: StepCall,
  [mock, method, path]: [string, string, string],
  exact?: number,
): Promise<Received> {
  const mocks = requireMock(state.suite, mock);
  const pattern = new CallPattern(method, path);
  if (exact !== undefined) await waitForOneMore(exact, state.deadline);
  await mocks.settle();
  const calls = mocks.log.callsTo(mock).filter(({ request }) => pattern.matches(request));
  return new Received(mock, pattern, calls);
}

Check(
  "the :mock mock should have received :method :path",
  {
    ...common,
    description: "At least once in this scenario. `within` waits for it without sending anything.",
    keywords: ["webhook", "called", "verify", "spy"],
    example: 'the "rates" mock should have received GET "/rates/NOK"',
  },
  async (call, ...where) => (await received(call, where)).atAll(),
);

Check(
  "the :mock mock should not have received :method :path",
  {
    ...common,
    description:
      "Not once in this scenario. It waits 50 ms for a late call, or all the time of a `within`.",
    keywords: ["webhook", "called", "verify", "never"],
    example: 'the "rates" mock should not have received DELETE "/rates/*"',
  },
  async (call, ...where) => not((await received(call, where, 0)).atAll()),
);

Check(
  "the :mock mock should have received :method :path :count time(s)",
  {
    ...common,
    description: "Exactly that often. It waits 50 ms for a late call.",
    keywords: ["webhook", "called", "verify", "once"],
    example: 'the "rates" mock should have received GET "/rates/*" 2 times',
  },
  async (call, mock, method, path, written) => {
    const times = wholeNumber(written);
    return (await received(call, [mock, method, path], times)).times(times);
  },
);

Check(
  "the :mock mock should have received :method :path with the header :name equal to :value",
  {
    ...common,
    namedBy: { value: "name" },
    description: "Some such call has the header, with exactly that value.",
    keywords: ["webhook", "called", "verify", "signature"],
    example:
      'the "rates" mock should have received GET "/rates/*" with the header "Accept" equal to "application/json"',
  },
  async (call, mock, method, path, name, value) =>
    (await received(call, [mock, method, path])).with(`that ${name} header`, ({ headers }) => {
      if (!headers.has(name)) return `The ${name} header is missing.`;
      const verdict = textIs(headerText(headers, name), value);
      return verdict.holds ? undefined : verdict.explain();
    }),
);

Check(
  "the :mock mock should have received :method :path with JSON:",
  {
    ...common,
    docString: "required",
    description:
      "The body of some such call contains the doc string, by the strict dialect's rule.",
    recommended: true,
    keywords: ["webhook", "called", "verify", "payload"],
    example: withText(
      'the "hooks" mock should have received POST "/orders" with JSON:',
      '{"state": "paid"}',
    ),
  },
  async (call, ...where) => {
    const expected = docStringJson(call.docString);
    return (await received(call, where)).with("that JSON", (request) =>
      missingInJson(request, expected, call.state.host.matchers),
    );
  },
);

Check(
  "the :mock mock should have received :method :path with form data:",
  {
    ...common,
    docString: "required",
    description:
      "Some such call is a URL-encoded or multipart form that has these lines of `name=value`, among others.",
    keywords: ["called", "verify", "stripe", "twilio", "urlencoded", "multipart"],
    example: withText(
      'the "stripe" mock should have received POST "/v1/charges" with form data:',
      "amount=500\nmetadata[order]=7",
    ),
    kinds: { path: "url", docString: "form" },
  },
  async (call, ...where) => {
    const expected = expectedFields(call.docString);
    return (await received(call, where)).with("that form data", (request) =>
      missingInForm(request, expected),
    );
  },
);

Check(
  "the :mock mock should have received :method :path with a body containing :text",
  {
    ...common,
    description: "The body of some such call contains the text, in that letter case.",
    keywords: ["webhook", "called", "verify", "xml", "soap"],
    example:
      'the "erp" mock should have received POST "/orders" with a body containing "<id>7</id>"',
    kinds: { path: "url", text: "text" },
  },
  async (call, mock, method, path, wanted) =>
    (await received(call, [mock, method, path])).with(
      `a body containing ${quote(wanted)}`,
      (request) => {
        const { text } = messageOfCall(request);
        return text.includes(wanted) ? undefined : `Its body is ${quote(text, 500)}.`;
      },
    ),
);

function callAsJson(request: HttpRequest): Json {
  const { method, url, headers } = request;
  const call = new Map<string, Json>([
    ["method", method],
    ["path", splitUrl(url).path],
    ["query", new Map(queryOf(url))],
    ["headers", new Map(Object.entries(headers.toRecord()))],
    ["text", messageOfCall(request).text],
  ]);
  const [json, form] = [jsonOfCall(request), formOfCall(request)];
  if (!(json instanceof Failure)) call.set("json", json);
  if (form) call.set("form", new Map(groupRepeated(form)));
  return call;
}

Given(
  "I remember the last call to the :mock mock as :name",
  {
    origin: "behat-api-jest",
    description:
      "Keeps its `method`, `path`, `query`, `headers` and `text`, and its `json` or `form`. It fails if no call has come.",
    keywords: ["save", "capture", "store", "extract", "webhook"],
    example: 'I remember the last call to the "hooks" mock as "sent"',
    template: true,
  },
  async ({ state }, mock, name) => {
    const mocks = requireMock(state.suite, mock);
    await mocks.settle();
    const call = mocks.log.callsTo(mock).at(-1);
    if (!call)
      throw new Failure(
        `The mock ${quote(mock)} has received no call. If one comes later, wait for it first with "within".`,
      );
    state.variables.set(name, { json: callAsJson(call.request), form: "node" });
  },
);
