// The `mail` service in a sandbox.
import net from "node:net";
import { grace } from "../../arrivals/waiting";
import type { Suite } from "../../suite/suite";
import { lazy } from "../../util/memoize";
import { Receiver } from "../receiving/receiver";
import { TestLog } from "../receiving/test-log";
import { WorkerPort } from "../receiving/worker-port";
import { EMAILS, type ReceivedEmail } from "./email";
import { SmtpServer, type Delivery } from "./smtp";
import { STRAY_EMAIL, type MailAddress } from "./start";

const decoding = lazy(() => require("./decode") as typeof import("./decode"));

/** An email that follows another within this time is on its way too. */
const GAP_MS = 50;
/** An API may never stop sending. */
const MAX_SERIES_MS = 2000;

export class MailLog extends TestLog<ReceivedEmail> {
  /** The one that steps call "the email". */
  chosen?: ReceivedEmail;
  wasRead = false;

  override get wasUsed(): boolean {
    return this.wasRead || super.wasUsed;
  }
}

export class Mailbox extends Receiver<ReceivedEmail, MailLog> {
  readonly url: string;
  protected readonly ports: WorkerPort[];
  private lastArrival = -Infinity;

  constructor(
    address: MailAddress,
    private readonly hasFixedPort: boolean,
    suite: Suite,
  ) {
    super(suite, { title: "Email", contents: "Emails" });
    const smtp = new SmtpServer({
      maxBytes: suite.settings.maxResponseBytes,
      begin: () => this.delivery(),
      onProgress: (socket, isThrough) => (isThrough ? port.arrived(socket) : port.expect(socket)),
      onPassword: (password) => suite.secrets.note(password),
      onRefusal: (why) => this.current?.noteFault(`The API could not send an email: ${why}.`),
    });
    const port = new WorkerPort(
      net.createServer((socket) => smtp.serve(socket)),
      address,
    );
    this.ports = [port];
    this.url = address.url;
  }

  protected newLog(): MailLog {
    return new MailLog(EMAILS);
  }

  /** An API that this run has not started learns of no free port. */
  get isReachable(): boolean {
    return this.hasFixedPort || this.suite.services.api !== undefined || this.log.items.length > 0;
  }

  /** An email belongs to the test during which it began, and never to the next. */
  private delivery(): Delivery {
    const { current: log, suite } = this;
    const { readEmail } = decoding();
    return async (envelope, raw) => {
      const email = await readEmail(envelope, raw);
      for (const text of [email.subject, email.text, email.htmlWords, ...email.links])
        suite.secrets.noteText(text);
      this.lastArrival = performance.now();
      if (log && log === this.current) log.add(email);
      else suite.warnOnce("stray email", STRAY_EMAIL);
    };
  }

  override async settle(): Promise<void> {
    const limit = performance.now() + MAX_SERIES_MS;
    await super.settle();
    while (performance.now() < Math.min(this.lastArrival + GAP_MS, limit)) {
      await grace();
      await super.settle();
    }
  }

  /** The test's emails, with those that are on their way after `wait`. */
  async received(wait: () => Promise<void> = grace): Promise<ReceivedEmail[]> {
    const { log } = this;
    log.wasRead = true;
    await wait();
    await this.settle();
    return log.items;
  }
}
