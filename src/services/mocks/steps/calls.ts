import { setTimeout as pause } from "node:timers/promises";
import { docStringJson } from "../../../assertions/body";
import { strictDifferences } from "../../../assertions/compare/strict-contains";
import { headerText } from "../../../assertions/headers";
import { wholeNumber } from "../../../assertions/length";
import { textIs } from "../../../assertions/text";
import { claim, listDifferences, not, type Verdict } from "../../../assertions/verdict";
import type { StepCall } from "../../../context/step-call";
import { Failure } from "../../../errors/failure";
import type { HttpRequest } from "../../../http/messages";
import { stepsFor, withText } from "../../../steps/define";
import { count, firstLines, indent, quote } from "../../../text/words";
import { grace } from "../../../util/grace";
import { jsonOfCall } from "../call-body";
import { requireMock } from "../require-mock";
import { CallPattern } from "../route";
import { nameOfCall } from "../session";

const { Check } = stepsFor({ heading: "Mocks and webhooks" });
const common = { origin: "behat-api-jest", waits: true, kinds: { path: "url" } } as const;

const EXPLAINED_CALLS = 3;

/** The calls that one mock has received for one route. */
class Received {
  constructor(
    private readonly mock: string,
    private readonly route: CallPattern,
    private readonly calls: HttpRequest[],
  ) {}

  private claim(
    holds: boolean,
    detail: string,
    fact = `it has ${count(this.calls.length, "time")}`,
  ): Verdict {
    return claim(holds, () => [
      `the mock ${quote(this.mock)}`,
      `have received ${this.route}${detail}`,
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
    const problems = this.calls.map((call) => ({ call, problem: problemWith(call) }));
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

/** With those that are on their way after `wait`. A check that one more call would fail has one. */
async function received(
  call: StepCall,
  [mock, method, path]: [string, string, string],
  wait?: (call: StepCall) => Promise<void>,
): Promise<Received> {
  const mocks = requireMock(call.state.suite, mock);
  const route = new CallPattern(method, path);
  await wait?.(call);
  await mocks.settle();
  const calls = mocks.session.callsTo(mock).filter((request) => route.matches(request));
  return new Received(mock, route, calls);
}

/** Under `within`, no call must come for all of its time: it would otherwise pass at once. */
async function silence({ state: { deadline } }: StepCall): Promise<void> {
  if (deadline !== undefined) await pause(Math.max(0, deadline - performance.now()));
  await grace();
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
  async (call, ...where) => not((await received(call, where, silence)).atAll()),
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
    const wait = times === 0 ? silence : grace;
    return (await received(call, [mock, method, path], wait)).times(times);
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
    return (await received(call, where)).with("that JSON", (request) => {
      const json = jsonOfCall(request);
      if (json instanceof Failure) return `Its body is not JSON: ${json.message}.`;
      const differences = strictDifferences(expected, json, call.state.host.matchers);
      return differences.length === 0 ? undefined : listDifferences(differences);
    });
  },
);
