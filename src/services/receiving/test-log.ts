import { Inbox } from "../../arrivals/inbox";
import { Failure } from "../../errors/failure";
import type { RunningTest } from "../../suite/open-service";

const MAX_FAULTS = 15;

/** Puts a failure at the step that it is about. */
export type Blame = ReturnType<RunningTest["here"]>;

/** What a service has received during one scenario or plain test. */
export class TestLog<Item> extends Inbox<Item> {
  /** What fails the test at its end, even if the API hides it. */
  readonly faults: Failure[] = [];

  /** A fault counts once: an API that retries makes the same mistake many times. */
  noteFault(fault: string | Failure, blame: Blame = (failure) => failure): void {
    const failure = blame(typeof fault === "string" ? new Failure(fault) : fault);
    const isKnown = this.faults.some(({ message }) => message === failure.message);
    if (!isKnown && this.faults.length < MAX_FAULTS) this.faults.push(failure);
  }

  /** Whether a failure of the test should list what came. */
  get wasUsed(): boolean {
    return this.items.length > 0;
  }

  /** The last chance to note a fault. What was on its way has come. */
  async finish(_wasCutShort: boolean): Promise<void> {}
}
