import { Failure } from "../../errors/failure";
import type { MockSettings } from "../../options/mocks";
import type { Settings } from "../../options/settings";
import type { Secrets } from "../../secrets/secrets";
import { didYouMean, quote } from "../../text/words";
import { mockUrls, type MockAddress } from "./addresses";
import { MockServer } from "./server";
import { MockSession } from "./session";

/** The mocks of one sandbox. Their URLs are known at once, and they answer after `start`. */
export class Mocks {
  readonly urls: Record<string, string>;
  private readonly servers: MockServer[];
  private current?: MockSession;

  constructor(
    { mocks, maxResponseBytes }: Settings,
    addresses: readonly MockAddress[],
    secrets: Secrets,
    warnOnce: (key: string, message: string) => void,
  ) {
    this.urls = mockUrls(addresses);
    const around = { maxBytes: maxResponseBytes, secrets, warnOnce, session: () => this.current };
    this.servers = addresses.map(
      (address, index) => new MockServer(mocks[index] as MockSettings, address, around),
    );
  }

  async start(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.start()));
  }

  async stop(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.stop()));
  }

  /** From now on, calls belong to this scenario or test. */
  begin(session = new MockSession()): void {
    this.current = session;
  }

  /** Waits for the calls that are on their way. */
  async settle(): Promise<void> {
    await Promise.all(this.servers.map(({ arrivals }) => arrivals.settle()));
  }

  /** The session that was open. */
  async end(): Promise<MockSession | undefined> {
    await this.settle();
    const ended = this.current;
    this.current = undefined;
    for (const server of this.servers) server.dropConnections();
    return ended;
  }

  get session(): MockSession {
    if (this.current) return this.current;
    throw new Failure(
      "A mock's answers and calls last one scenario or test, and none is running. Use Before or beforeEach.",
    );
  }
}

/** The suite's mocks, if one of them has the name. */
export function requireMock(mocks: Mocks | undefined, name: string): Mocks {
  if (mocks && Object.hasOwn(mocks.urls, name)) return mocks;
  const advice =
    didYouMean(name, Object.keys(mocks?.urls ?? {})) ||
    ` Add it, as in mocks: { ${quote(name)}: { env: "…" } }.`;
  throw new Failure(`The "mocks" option has no ${quote(name)}.${advice}`);
}
