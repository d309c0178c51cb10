// All that scenarios know of a service. `services/service.ts` has how one is started.
import type { Failure } from "../errors/failure";
import type { HttpRequest, HttpResponse } from "../http/messages";
import type { Json } from "../json/value";
import type { Attachment } from "./attachment";

/** What services add to the context of steps and hooks. Each declares its own members. */
export interface ServiceContext {}

/** The scenario or plain test that a service is about to serve. */
export interface RunningTest {
  /** A plain test has none. */
  tags: readonly string[];
  /** Whether it is a plain test that Jest runs beside others, as `test.concurrent` is. */
  isConcurrent?: boolean;
  /** Returns the way to blame a later failure on the step that is running now. */
  here(): (failure: Failure) => Failure;
  /** Sets a template variable. A plain test has none. */
  remember?(name: string, value: Json): void;
}

/** How a test has gone, up to its last hook. */
export interface TestOutcome {
  /** It has failed or skipped itself, so some of its steps have not run. */
  wasCutShort: boolean;
  /** It has failed over a response with a 5xx status. */
  sawServerError: boolean;
}

/** What a service has to say about a test that has ended. */
export interface TestEnding {
  /** Each fails the test. */
  failures?: Failure[];
  /** Shown under the cause if the test fails, such as the calls that a mock got. */
  details?: string;
  /** Shown at the end of a failure, such as what a server printed. */
  log?: string;
  /** Called only if a report will show them. */
  attachments?(): Attachment[];
}

/** One test's use of a service. */
export interface ServiceSession {
  end(outcome: TestOutcome): Promise<TestEnding>;
}

/** The API under test, where a service runs it. */
export interface RunningApi {
  /** Unknown until it has started, and where the options give it. */
  readonly baseUri?: string;
  /** What the context's `app` is. */
  readonly app?: unknown;
  /** Only if it starts inside the sandbox, on first use. Called once. */
  start?(): Promise<void>;
  /** Why it has left a request without a response, if that is known. */
  exitReport(): Promise<string | undefined>;
}

/** A service in one sandbox. */
export interface OpenService {
  /** Template variables that every scenario starts with. */
  readonly variables?: Record<string, unknown>;
  readonly api?: RunningApi;
  /** Makes the token of a user who has `claims`. `render` fills in their templates. */
  signClaims?(claims: Record<string, unknown>, render: (text: string) => string): Promise<string>;
  /** Called when the set-up files have loaded, before any hook or test. */
  start?(): Promise<void>;
  /** Called when the sandbox first uses the API. `start` starts one that runs inside it. */
  aroundApiStart?(start: () => Promise<void>): Promise<void>;
  /** Called for each feature file, before its `BeforeAll` hooks. */
  beginFile?(): Promise<void>;
  /** Called before a hook that belongs to no single test, and that tests may follow. */
  beforeFileHook?(): Promise<void>;
  /** Called before the `beforeEach` hooks that Jest runs for a scenario, which precede `begin`. */
  beforeScenarioHooks?(): Promise<void>;
  /** Called before a request whose response will be the scenario's latest. */
  beforeRequest?(request: HttpRequest): Promise<void>;
  /** Called when that request has its response. */
  afterRequest?(request: HttpRequest, response: HttpResponse): void;
  /** Called before a test's first hook. If it throws, the test fails without running. */
  begin?(test: RunningTest): ServiceSession | Promise<ServiceSession>;
  /** Called after the sandbox's last hook, also if `start` failed or never ran. */
  close?(): Promise<void>;
}
