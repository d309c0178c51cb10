// The answers and calls of all mocks during one scenario or test.
import { LISTED_ITEMS, type ArrivalKind } from "../../arrivals/inbox";
import { statusLine } from "../../assertions/status";
import type { Failure } from "../../errors/failure";
import { textBody } from "../../http/body";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { describeExchange, REPORT_LIMITS } from "../../output/exchange";
import type { RunningTest } from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { firstLines, indent, quote } from "../../text/words";
import { setLimit } from "../../util/timeouts";
import { TestLog } from "../receiving/test-log";
import {
  chooseAnswer,
  configuredAnswer,
  nearestAnswer,
  otherAnswers,
  type Answer,
} from "./answers";
import { nameOfCall } from "./call-pattern";
import { mockContracts } from "./contracts";
import type { MockSettings } from "./options";
import { responseTo, type Reply } from "./reply";

export interface MockExchange {
  mock: string;
  request: HttpRequest;
  /** None if the call was dropped, or its answer is still being made. */
  response?: HttpResponse;
  delayMs?: number;
  /** Why its body was not read. */
  unread?: string;
}

export type Surroundings = Pick<Suite, "secrets" | "settings">;

const lineOf = ({ mock, request, response }: MockExchange): string =>
  `${mock}: ${nameOfCall(request)} → ${response ? statusLine(response) : "dropped"}`;

const kindOfCalls = ({ secrets }: Surroundings): ArrivalKind<MockExchange> => ({
  noun: "call",
  heading: "Calls to the mocks",
  none: "No mock was called.",
  line: lineOf,
  details: ({ request, response }) => describeExchange(request, response, REPORT_LIMITS, secrets),
});

const plainResponse = (request: HttpRequest, status: number, text: string) =>
  responseTo(request, { status, body: textBody(text, "text/plain") });

export class MockLog extends TestLog<MockExchange> {
  private readonly answers: (Answer & { mock: string })[] = [];
  /** The user's functions that are making a reply. */
  private readonly making = new Map<Promise<Reply>, Answer>();
  /** Each cuts off a call that is under way. A late answer must not reach the next scenario. */
  readonly underWay = new Set<() => void>();
  private hasRefused = false;

  constructor(
    private readonly test: RunningTest,
    protected readonly around: Surroundings,
  ) {
    super(kindOfCalls(around));
  }

  addAnswer(mock: string, answer: Answer): void {
    this.answers.push({ ...answer, mock, blame: this.test.here() });
  }

  get latestAnswer(): Answer | undefined {
    return this.answers.at(-1);
  }

  override get wasUsed(): boolean {
    return super.wasUsed || this.answers.length > 0;
  }

  /** A background job's calls must not crowd out the others, so a long list shows each once. */
  override list(): string {
    if (this.items.length <= LISTED_ITEMS) return super.list();
    const times = new Map<string, number>();
    for (const call of this.items) times.set(lineOf(call), (times.get(lineOf(call)) ?? 0) + 1);
    const lines = Array.from(times, ([line, n]) => (n > 1 ? `${line}  (${n} times)` : line));
    return `${this.kind.heading}:\n${indent(firstLines(lines, LISTED_ITEMS).join("\n"))}`;
  }

  callsTo(mock: string): MockExchange[] {
    return this.items.filter((call) => call.mock === mock);
  }

  /** Notes a call at once, and then finds its response. */
  async receive(mock: MockSettings, request: HttpRequest): Promise<MockExchange> {
    const call: MockExchange = { mock: mock.name, request };
    this.add(call);
    const own = this.answers.filter((answer) => answer.mock === mock.name);
    const configured = (mock.defaults ?? []).map(configuredAnswer);
    let answer: Answer | undefined;
    try {
      answer = chooseAnswer(own, request) ?? chooseAnswer(configured, request);
      if (!answer) return this.leaveUnanswered(call, [...own, ...configured]);
      await this.give(answer, call, mock);
    } catch (error) {
      // The user's own error, with its stack.
      const fault = typeof error === "object" && error ? (error as Failure) : String(error);
      this.noteFault(fault, answer?.blame);
      call.response ??= plainResponse(request, 500, "The mock could not make its answer.");
    }
    return call;
  }

  private async give(answer: Answer, call: MockExchange, mock: MockSettings): Promise<void> {
    const { request } = call;
    answer.isUsed = true;
    const reply = await this.replyFrom(answer, request);
    call.response = responseTo(request, reply, answer.headers);
    call.delayMs = reply.delayMs;
    if (mock.openapi && !this.test.tags.includes("@no-contract"))
      this.checkDocument(mock.openapi, call, answer);
  }

  private async replyFrom(answer: Answer, request: HttpRequest): Promise<Reply> {
    if (typeof answer.reply !== "function") return answer.reply;
    const reply = answer.reply(request);
    this.making.set(reply, answer);
    try {
      return await reply;
    } finally {
      this.making.delete(reply);
    }
  }

  private leaveUnanswered(call: MockExchange, answers: Answer[]): MockExchange {
    const why = `has no answer to ${nameOfCall(call.request)}${otherAnswers(answers)}`;
    return this.refuse(call, 501, why, nearestAnswer(answers, call.request));
  }

  /** Notes a call whose body cannot be read. */
  reject(mock: string, request: HttpRequest, status: number, unread: string): MockExchange {
    const call = { mock, request, unread };
    this.add(call);
    return this.refuse(call, status, `cannot take ${nameOfCall(request)}: ${unread}`);
  }

  /** `why` goes on from "The mock …". */
  protected refuse(call: MockExchange, status: number, why: string, more?: string): MockExchange {
    const message = `The mock ${quote(call.mock)} ${why}, so it answered ${status}.`;
    call.response = plainResponse(call.request, status, message);
    this.hasRefused = true;
    // At the step that is running, so that it comes before the failures that it causes.
    this.noteFault(more ? `${message}\n${more}` : message, this.test.here());
    return call;
  }

  private checkDocument(file: string, call: MockExchange, { blame }: Answer): void {
    const { checkCall, checkAnswer } = mockContracts();
    const breaks = `the mock ${quote(call.mock)} breaks that service's document.`;
    const called = checkCall(file, call.request);
    if (!called.holds) return this.noteFault(`A call to ${breaks} ${called.explain()}`);
    const answered = call.response && checkAnswer(file, call.response);
    if (answered?.holds === false)
      this.noteFault(`An answer of ${breaks} ${answered.explain()}`, blame);
  }

  /** A function that throws after its scenario has ended could fail nothing. */
  private async waitForFunctions(): Promise<void> {
    if (this.making.size === 0) return;
    const { timeout } = this.around.settings;
    let timer: NodeJS.Timeout | undefined;
    const limit = new Promise<void>((resolve) => (timer = setLimit(resolve, timeout)));
    await Promise.race([Promise.allSettled(this.making.keys()), limit]);
    clearTimeout(timer);
    // Lets `receive` go on with what they returned.
    await new Promise(setImmediate);
    for (const { pattern, blame } of this.making.values())
      this.noteFault(
        `The function that answers ${pattern} did not finish within ${timeout} ms of the test's end. To play a slow service, return { delayMs }.`,
        blame,
      );
  }

  override async finish(wasCutShort: boolean): Promise<void> {
    if (!wasCutShort) await this.waitForFunctions();
    for (const cutOff of this.underWay) cutOff();
    // After a failure or a refused call, it is no news that an answer is left over.
    if (wasCutShort || this.hasRefused) return;
    for (const { mock, pattern, isUsed, isDefault, blame } of this.answers)
      if (!isUsed && !isDefault)
        this.noteFault(
          `The mock ${quote(mock)} was never asked for this answer to ${pattern}.`,
          blame,
        );
  }
}
