import { Failure } from "../../errors/failure";
import { describeExchange, REPORT_LIMITS } from "../../output/exchange";
import type { Attachment } from "../../suite/attachment";
import type {
  OpenService,
  RunningTest,
  ServiceSession,
  TestEnding,
} from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { mockUrls, type MockAddress } from "./addresses";
import type { MockSettings } from "./options";
import { MockServer } from "./server";
import { callLine, MockSession } from "./session";

/** The mocks of one sandbox. Their URLs are known at once, and they answer after `start`. */
export class Mocks implements OpenService {
  readonly urls: Record<string, string>;
  private readonly servers: MockServer[];
  private current?: MockSession;

  constructor(
    mocks: MockSettings[],
    addresses: readonly MockAddress[],
    private readonly suite: Suite,
  ) {
    const { settings, secrets, warnOnce } = suite;
    const maxBytes = settings.maxResponseBytes;
    const around = { maxBytes, secrets, warnOnce, session: () => this.current };
    this.urls = mockUrls(addresses);
    this.servers = addresses.map(
      (address, index) => new MockServer(mocks[index] as MockSettings, address, around),
    );
  }

  get variables(): Record<string, unknown> {
    return { mocks: this.urls };
  }

  async start(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.start()));
  }

  async close(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.stop()));
  }

  /** From now on, calls belong to this scenario or test. */
  begin(test: RunningTest): ServiceSession {
    const session = (this.current = new MockSession(test));
    return { end: ({ wasCutShort }) => this.end(session, wasCutShort) };
  }

  /** Waits for the calls that are on their way. */
  async settle(): Promise<void> {
    await Promise.all(this.servers.map(({ arrivals }) => arrivals.settle()));
  }

  private async end(session: MockSession, wasCutShort: boolean): Promise<TestEnding> {
    await this.settle();
    this.current = undefined;
    for (const server of this.servers) server.dropConnections();
    return {
      // A scenario that was cut short has not had its chance to use every answer.
      failures: wasCutShort ? session.faults : [...session.faults, ...session.unusedAnswers()],
      details: session.wasUsed ? session.describeCalls() : undefined,
      attachments: () => this.attachmentsOf(session),
    };
  }

  private attachmentsOf({ calls }: MockSession): Attachment[] {
    const { secrets } = this.suite;
    return calls.map((call) => ({
      content: describeExchange(call.request, call.response, REPORT_LIMITS, secrets),
      mediaType: "text/plain",
      fileName: secrets.hide(`Mock ${callLine(call)}`),
    }));
  }

  get session(): MockSession {
    if (this.current) return this.current;
    throw new Failure(
      "A mock's answers and calls last one scenario or test, and none is running. Use Before or beforeEach.",
    );
  }
}
