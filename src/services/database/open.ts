// In a worker: connects on first use, takes the baseline, and resets before each test.
import { Failure } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { forgetApiSessions } from "../../logins/reuse";
import type { OpenService, RunningTest, ServiceSession } from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { lazy } from "../../util/memoize";
import type { Address } from "./address";
import { claimOf, evidenceOf, reportsWrite } from "./api-use";
import type { Connection, Mark } from "./engines/types";
import { parseUrl } from "./engines/url";
import { followConnections } from "./left-connections";
import type { TableDefinition } from "./rows/tables";
import type { TestData } from "./test-data";

const engines = lazy(() => require("./engines") as typeof import("./engines"));
const testData = lazy(() => require("./test-data") as typeof import("./test-data"));

export class OpenDatabase implements OpenService {
  readonly definitions: TableDefinition[] = [];
  private connection?: Connection;
  /** A plain test file that never sets this never connects. */
  private isUsed = false;
  private hasApiConnected = false;
  /** Who has written last: what a hook of the whole file wrote is kept, and a test's is undone. */
  private writer?: "hook" | "test";
  private hasBegunFile = false;
  private earlyReset?: Promise<void>;
  private test?: RunningTest;
  private data?: TestData;
  /** The moment before each request of the running scenario. */
  private readonly marks = new Map<HttpRequest | undefined, Promise<Mark>>();
  private beforeWrite?: Promise<Mark>;
  private readonly endLeftConnections?: () => void;
  private readonly running = new Set<Promise<unknown>>();

  /** There is no address under BEHAT_API_BASE_URI, or in a dry run. */
  constructor(
    private readonly address: Address | undefined,
    private readonly suite: Suite,
    sandbox: typeof globalThis,
  ) {
    const url = address && parseUrl(address.url, address.root);
    if (url?.engine === "postgres" || url?.engine === "mysql")
      this.endLeftConnections = followConnections(Number(url.port), sandbox);
  }

  private requireAddress(): Address {
    if (this.address) return this.address;
    throw new FinalFailure(
      "BEHAT_API_BASE_URI is set, so the API does not use a copy of the database, and none was made. " +
        'To work on that API\'s own database, set "database.inPlace".',
    );
  }

  get url(): string {
    // A dry run loads step files, which may read it at their top.
    if (!this.address && !this.suite.settings.baseUriOverridden) return "";
    return this.requireAddress().url;
  }

  use(): void {
    this.isUsed = this.address !== undefined;
  }

  /** An app starts anew in each sandbox, and what it writes as it starts is baseline. */
  private get retakesBaseline(): boolean {
    return Boolean(this.suite.services.api?.start) && !this.address?.isInPlace;
  }

  async aroundApiStart(start: () => Promise<void>): Promise<void> {
    if (!this.address) return start();
    this.isUsed = true;
    // Connecting first lets the engine see the app's connections come.
    const connection = (this.connection = await engines().connect(this.address));
    await (this.retakesBaseline ? connection.rewind() : connection.reset("baseline"));
    await start();
    if (this.retakesBaseline) await connection.takeBaseline();
  }

  private async connected(): Promise<Connection> {
    this.requireAddress();
    await this.suite.startApi();
    return this.connection as Connection;
  }

  async beginFile(): Promise<void> {
    this.hasBegunFile = true;
    if (this.address) await (await this.connected()).reset("baseline");
    this.writer = this.data = this.test = undefined;
  }

  async beforeFileHook(): Promise<void> {
    const connection = this.isUsed ? await this.connected() : undefined;
    if (this.writer === "test") {
      await connection?.reset("file");
      this.data = this.test = undefined;
    }
    this.writer = "hook";
  }

  private async reset(): Promise<void> {
    const connection = this.isUsed ? await this.connected() : undefined;
    await (this.writer === "hook" ? connection?.keepForFile() : connection?.reset("file"));
    if (connection) forgetApiSessions();
    this.writer = "test";
  }

  /** Resets early, to keep what Jest's `beforeEach` writes. A failure waits for `begin`. */
  beforeScenarioHooks(): Promise<void> {
    return (this.earlyReset = this.reset()).catch(() => undefined);
  }

  async begin(test: RunningTest): Promise<ServiceSession> {
    await (this.earlyReset ?? this.reset());
    this.test = test;
    this.data = this.beforeWrite = undefined;
    this.marks.clear();
    return { end: () => this.end().then(() => ({ failures: this.failuresOf(test) })) };
  }

  async beforeRequest(request: HttpRequest): Promise<void> {
    // A request that `within` repeats keeps its first mark, as the first try may have written.
    if (!this.connection || this.marks.has(request)) return;
    const mark = this.connection.mark();
    this.marks.set(request, mark);
    // Only a step that compares with the mark fails over it.
    await mark.catch(() => undefined);
  }

  afterRequest(request: HttpRequest, response: HttpResponse): void {
    if (reportsWrite(response)) this.beforeWrite = this.marks.get(request);
  }

  private async end(): Promise<void> {
    // A write that nobody waited for must not land in the next test.
    while (this.running.size > 0) await Promise.allSettled(this.running);
    const { connection, suite } = this;
    const hasApi = suite.services.api !== undefined || this.marks.size > 0;
    if (!connection || !hasApi || this.hasApiConnected) return;
    const evidence = await evidenceOf(connection, await this.beforeWrite?.catch(() => undefined));
    this.hasApiConnected = evidence === "used";
    suite.folder?.claim(claimOf(evidence));
  }

  private failuresOf({ isConcurrent }: RunningTest): Failure[] {
    if (!isConcurrent || !this.isUsed) return [];
    return [
      new Failure(
        "\"database\" cannot go with test.concurrent: one test's reset would remove another's rows.",
      ),
    ];
  }

  /** Gives `work` the data of the running test or hook. */
  withData<Result>(work: (data: TestData) => Promise<Result>): Promise<Result> {
    const run = async (): Promise<Result> => {
      if (this.suite.isFeature && !this.hasBegunFile)
        throw new Failure(
          "A feature file starts from the baseline, so it would lose what is written now. Use BeforeAll, and not Jest's beforeAll.",
        );
      const connection = await this.connected();
      const { definitions, suite, test } = this;
      return work((this.data ??= new (testData().TestData)(connection, definitions, suite, test)));
    };
    const running: Promise<Result> = run().finally(() => this.running.delete(running));
    this.running.add(running);
    return running;
  }

  markBefore(request: HttpRequest | undefined): Promise<Mark> {
    const mark = this.marks.get(request);
    if (mark) return mark;
    throw new FinalFailure(
      "There is nothing to compare: no request has been sent in this scenario.",
    );
  }

  async close(): Promise<void> {
    await Promise.resolve(this.connection?.close()).finally(this.endLeftConnections);
  }
}
