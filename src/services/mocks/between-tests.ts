// Calls that come while no scenario or test is running, as when the API starts.
import { Failure } from "../../errors/failure";
import { splitUrl } from "../../http/url";
import { clip, quote } from "../../text/words";
import { MockLog, type MockExchange, type Surroundings } from "./log";
import { responseTo } from "./reply";

/** Answers from the option's `defaults` alone, and keeps no calls. */
export class BetweenTests extends MockLog {
  constructor(
    around: Surroundings,
    private readonly warn: (mock: string, message: string) => void,
  ) {
    super({ tags: [], here: () => (failure) => failure }, around);
  }

  override add(): void {}

  protected override refuse(call: MockExchange, status: number): MockExchange {
    const { method, url } = call.request;
    const advice = call.unread
      ? `: ${call.unread}.`
      : '. If a scenario caused it, wait for it there with "within". If the API makes it by itself, add it to the mock\'s "defaults".';
    this.warn(
      call.mock,
      `the mock ${quote(call.mock)} got ${method} ${clip(splitUrl(url).path)} while no scenario or test was running, and answered ${status}${advice}`,
    );
    return { ...call, response: responseTo(call.request, { status }) };
  }

  /** Throws for the calls and defaults that have broken a mock's OpenAPI document so far. */
  throwFaults(): void {
    const messages = this.faults.splice(0).map(({ message }) => message);
    if (messages.length === 0) return;
    const text = `While no scenario or test was running:\n${messages.join("\n\n")}`;
    throw new Failure(this.around.secrets.hide(text));
  }
}
