import { HeaderList } from "../http/headers";
import type { Secrets } from "../secrets/secrets";

/** The headers that a scenario has prepared. A later layer hides an earlier one. */
export class PreparedHeaders {
  private defaults: HeaderList;
  private lasting = new HeaderList();
  private nextOnly = new HeaderList();
  private credentials = new HeaderList();
  /** Names that `I set header` has added a value to: some sending sentences take only the last. */
  private readonly repeated = new Set<string>();

  constructor(
    defaults: Record<string, string>,
    private readonly secrets: Secrets,
  ) {
    this.defaults = HeaderList.from(defaults);
    secrets.noteHeaders(this.defaults);
  }

  private noted(name: string, value: string): [string, string] {
    this.secrets.noteNamed(name, String(value));
    return [name, value];
  }

  setDefault(name: string, value: string): void {
    this.defaults = this.defaults.replacing(...this.noted(name, value));
  }

  set(name: string, value: string): void {
    this.lasting = this.lasting.replacing(...this.noted(name, value));
    this.nextOnly = this.nextOnly.without(name);
  }

  add(name: string, value: string, { lastMayWin = false } = {}): void {
    this.lasting = this.lasting.adding(...this.noted(name, value));
    if (lastMayWin) this.repeated.add(name.toLowerCase());
    else this.repeated.delete(name.toLowerCase());
  }

  setForNextRequest(name: string, value: string): void {
    this.nextOnly = this.nextOnly.replacing(...this.noted(name, value));
  }

  /** Replaces any Authorization for the rest of the scenario. With `overLaterOnes`, it also hides those set afterwards. */
  authorize(value: string, { overLaterOnes = false } = {}): void {
    this.set("Authorization", value);
    this.credentials = HeaderList.from(overLaterOnes ? { Authorization: value } : {});
  }

  remove(name: string): void {
    this.defaults = this.defaults.without(name);
    this.lasting = this.lasting.without(name);
    this.nextOnly = this.nextOnly.without(name);
    this.credentials = this.credentials.without(name);
  }

  /** For a login, which must not present the credentials that it replaces. */
  withoutCredentials(): HeaderList {
    return this.defaults.overriddenBy(this.lasting.without("authorization"));
  }

  /** The headers for one request. Those meant for it alone are used up. */
  take({ lastValueWins = false } = {}): HeaderList {
    const isSuperseded = (name: string, index: number): boolean =>
      this.repeated.has(name) &&
      this.lasting.lines.findLastIndex(([other]) => other.toLowerCase() === name) > index;
    const lasting = lastValueWins
      ? new HeaderList(
          this.lasting.lines.filter(([name], index) => !isSuperseded(name.toLowerCase(), index)),
        )
      : this.lasting;
    const headers = this.defaults
      .overriddenBy(lasting)
      .overriddenBy(this.nextOnly)
      .overriddenBy(this.credentials);
    this.nextOnly = new HeaderList();
    return headers;
  }
}
