import type { RunningTest } from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { Receiver } from "../receiving/receiver";
import { WorkerPort } from "../receiving/worker-port";
import type { MockAddress } from "./addresses";
import { BetweenTests } from "./between-tests";
import { MockLog, type MockExchange } from "./log";
import type { MockSettings } from "./options";
import { MockServer } from "./server";

/** The mocks of one sandbox. Their URLs are known at once, and they answer after `start`. */
export class Mocks extends Receiver<MockExchange, MockLog> {
  readonly urls: Record<string, string>;
  protected readonly ports: WorkerPort[];
  private readonly betweenTests: BetweenTests;

  constructor(mocks: MockSettings[], addresses: readonly MockAddress[], suite: Suite) {
    super(suite, { title: "Mock", contents: "A mock's answers and calls" });
    const { settings, secrets } = suite;
    this.urls = Object.fromEntries(addresses.map(({ name, url }) => [name, url]));
    this.betweenTests = new BetweenTests(suite, (mock, message) =>
      suite.warnOnce(`stray ${mock}`, message),
    );
    this.ports = addresses.map((address, index) => {
      const server = new MockServer(mocks[index] as MockSettings, {
        settings,
        secrets,
        url: address.url,
        log: () => this.current ?? this.betweenTests,
        onNoted: (socket) => port.arrived(socket),
      });
      const port: WorkerPort = new WorkerPort(server.http, address);
      return port;
    });
  }

  get variables(): Record<string, unknown> {
    return { mocks: this.urls };
  }

  protected newLog(test: RunningTest): MockLog {
    return new MockLog(test, this.suite);
  }

  async aroundApiStart(start: () => Promise<void>): Promise<void> {
    await start();
    this.betweenTests.throwFaults();
  }

  override async close(): Promise<void> {
    await super.close();
    this.betweenTests.throwFaults();
  }
}
