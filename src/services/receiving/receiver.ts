import { Failure } from "../../errors/failure";
import type {
  OpenService,
  RunningTest,
  ServiceSession,
  TestEnding,
} from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import type { TestLog } from "./test-log";
import type { WorkerPort } from "./worker-port";

/** An open service that the API sends to, and that keeps what comes for one test at a time. */
export abstract class Receiver<
  Item,
  Log extends TestLog<Item> = TestLog<Item>,
> implements OpenService {
  protected abstract readonly ports: readonly WorkerPort[];
  /** Undefined between tests. */
  protected current?: Log;

  constructor(
    protected readonly suite: Suite,
    /** `title` begins an attachment's name. `contents` goes on with "last one scenario". */
    private readonly words: { title: string; contents: string },
  ) {}

  protected abstract newLog(test: RunningTest): Log;

  /** The log of the test that is running. */
  get log(): Log {
    if (this.current) return this.current;
    throw new Failure(
      `${this.words.contents} last one scenario or test, and none is running. Use Before or beforeEach.`,
    );
  }

  async start(): Promise<void> {
    await Promise.all(this.ports.map((port) => port.start()));
  }

  async close(): Promise<void> {
    await Promise.all(this.ports.map((port) => port.stop()));
  }

  /** Waits for what is on its way. */
  async settle(): Promise<void> {
    await Promise.all(this.ports.map((port) => port.settle()));
  }

  /** From now on, what comes belongs to this scenario or test. */
  begin(test: RunningTest): ServiceSession {
    const log = (this.current = this.newLog(test));
    return { end: ({ wasCutShort }) => this.end(log, wasCutShort) };
  }

  private async end(log: Log, wasCutShort: boolean): Promise<TestEnding> {
    try {
      await this.settle();
      await log.finish(wasCutShort);
    } finally {
      this.current = undefined;
    }
    return {
      failures: [...log.faults],
      details: log.wasUsed ? log.list() : undefined,
      attachments: () => log.attachments(this.words.title, this.suite.secrets.hide),
    };
  }
}
