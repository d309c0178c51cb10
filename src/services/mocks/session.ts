import { statusLine } from "../../assertions/status";
import { Failure, messageOf } from "../../errors/failure";
import { textBody } from "../../http/body";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { splitUrl } from "../../http/url";
import type { RunningTest } from "../../suite/open-service";
import { clip, firstLines, indent, listSome, quote } from "../../text/words";
import { mockContracts } from "./contracts";
import type { MockSettings } from "./options";
import { responseTo, type Reply } from "./reply";
import type { CallPattern } from "./route";

const LISTED_CALLS = 15;

export interface MockExchange {
  mock: string;
  request: HttpRequest;
  /** None if the call was dropped. */
  response?: HttpResponse;
}

/** Makes a failure that of the step which gave an answer. */
type Blame = ReturnType<RunningTest["here"]>;

interface Answer {
  mock: string;
  route: CallPattern;
  reply: Reply;
  blame: Blame;
  isUsed: boolean;
}

export function nameOfCall({ method, url }: HttpRequest): string {
  const { path, query = "" } = splitUrl(url);
  return `${method} ${clip(path + query, 300)}`;
}

export function callLine({ mock, request, response }: MockExchange): string {
  return `${mock}: ${nameOfCall(request)} → ${response ? statusLine(response) : "dropped"}`;
}

/** The warning about a call that has no session. */
export function strayCall(mock: string, call = "a call"): string {
  return (
    `the mock ${quote(mock)} got ${call} while no scenario or test was running, and answered 501. ` +
    'If a scenario caused it, wait for it there with "within".'
  );
}

function unanswered(request: HttpRequest, answers: Answer[]): string {
  const routes = [...new Set(answers.map(({ route }) => String(route)))];
  const others = routes.length > 0 ? `, only to ${listSome(routes, 5, 200)}` : "";
  return `has no answer to ${nameOfCall(request)}${others}`;
}

/** The answers and calls of all mocks during one scenario or test. */
export class MockSession {
  readonly calls: MockExchange[] = [];
  /** Calls that had no answer or broke the service's document. The API may hide them. */
  readonly faults: Failure[] = [];
  private readonly answers: Answer[] = [];

  constructor(private readonly test: RunningTest) {}

  addAnswer(mock: string, route: CallPattern, reply: Reply): void {
    this.answers.push({ mock, route, reply, blame: this.test.here(), isUsed: false });
  }

  callsTo(mock: string): HttpRequest[] {
    return this.calls.filter((call) => call.mock === mock).map(({ request }) => request);
  }

  /**
   * Notes a call, and says what to do with it. Answers are given in turn, and the last one stays.
   */
  receive(mock: MockSettings, request: HttpRequest): MockExchange & Pick<Reply, "delayMs"> {
    const own = this.answers.filter((answer) => answer.mock === mock.name);
    const fitting = own.filter(({ route }) => route.matches(request));
    const answer = fitting.find(({ isUsed }) => !isUsed) ?? fitting.at(-1);
    if (!answer) return this.refuse(mock, request, 501, unanswered(request, own));
    answer.isUsed = true;
    const call = { mock: mock.name, request, response: responseTo(request, answer.reply) };
    this.calls.push(call);
    if (mock.openapi && !this.test.tags.includes("@no-contract"))
      this.checkDocument(mock.openapi, call, answer.blame);
    return { ...call, delayMs: answer.reply.delayMs };
  }

  /** `why` goes on from "The mock …". */
  refuse({ name }: MockSettings, request: HttpRequest, status: number, why: string): MockExchange {
    const message = `The mock ${quote(name)} ${why}, so it answered ${status}.`;
    const call = {
      mock: name,
      request,
      response: responseTo(request, { status, body: textBody(message, "text/plain") }),
    };
    this.calls.push(call);
    this.noteFault(message);
    return call;
  }

  private checkDocument(
    file: string,
    { mock, request, response }: MockExchange,
    blame: Blame,
  ): void {
    const { checkCall, checkAnswer } = mockContracts();
    try {
      const call = checkCall(file, request);
      if (!call.holds)
        return this.noteFault(
          `A call to the mock ${quote(mock)} breaks that service's document. ${call.explain()}`,
        );
      const answer = response && checkAnswer(file, response);
      if (answer?.holds === false)
        this.noteFault(
          `An answer of the mock ${quote(mock)} breaks that service's document. ${answer.explain()}`,
          blame,
        );
    } catch (error) {
      this.noteFault(messageOf(error));
    }
  }

  /** An API that retries makes the same mistake many times. */
  private noteFault(message: string, blame: Blame = (failure) => failure): void {
    if (
      this.faults.length < LISTED_CALLS &&
      !this.faults.some((fault) => fault.message === message)
    )
      this.faults.push(blame(new Failure(message)));
  }

  unusedAnswers(): Failure[] {
    return this.answers
      .filter(({ isUsed }) => !isUsed)
      .map(({ mock, route, blame }) =>
        blame(new Failure(`The mock ${quote(mock)} was never asked for this answer to ${route}.`)),
      );
  }

  describeCalls(): string {
    if (this.calls.length === 0) return "No mock was called.";
    return `Calls to the mocks:\n${indent(firstLines(this.calls.map(callLine), LISTED_CALLS).join("\n"))}`;
  }

  /** Whether a failure has anything to say about the mocks. */
  get wasUsed(): boolean {
    return this.calls.length > 0 || this.answers.length > 0;
  }
}
