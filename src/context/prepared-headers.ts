import type { HeaderMode } from "../dialects/types";
import { HeaderList } from "../http/headers";
import type { Secrets } from "../secrets/secrets";

/** The headers that a scenario has prepared. A later layer hides an earlier one. */
export class PreparedHeaders {
  /** Credentials in `baseUri` are an Authorization header too, and go when that is removed. */
  dropsUrlCredentials = false;
  private defaults: HeaderList;
  private lasting = new HeaderList();
  private nextOnly = new HeaderList();
  private overrides = new HeaderList();
  /** Names that `I set header` has added a value to: some sending steps take only the last. */
  private readonly lastMayWin = new Set<string>();
  private readonly setTwice = new Set<string>();

  constructor(
    defaults: HeaderList,
    private readonly secrets: Secrets,
  ) {
    this.defaults = defaults;
    secrets.noteHeaders(this.defaults);
  }

  set(name: string, value: string, mode: HeaderMode = "replace"): void {
    this.secrets.noteNamed(name, String(value));
    if (mode === "default") this.defaults = this.defaults.replacing(name, value);
    else if (mode === "next-request") this.nextOnly = this.nextOnly.replacing(name, value);
    else if (mode === "replace" || mode === "override") this.replace(name, value, mode);
    else this.add(name, value, mode);
  }

  private replace(name: string, value: string, mode: HeaderMode): void {
    this.lasting = this.lasting.replacing(name, value);
    this.nextOnly = this.nextOnly.without(name);
    if (mode === "override") this.overrides = this.overrides.replacing(name, value);
    this.setTwice.delete(name.toLowerCase());
  }

  private add(name: string, value: string, mode: HeaderMode): void {
    const key = name.toLowerCase();
    if (mode !== "append" && this.lasting.has(name)) this.setTwice.add(key);
    if (mode === "add-unless-last-wins") this.lastMayWin.add(key);
    else this.lastMayWin.delete(key);
    this.lasting = this.lasting.adding(name, value);
  }

  /** A header that goes out with several values, though each step meant to set it. */
  doubledIn(headers: HeaderList): string | undefined {
    return [...this.setTwice].find((name) => headers.values(name).length > 1);
  }

  /** Unlike `set`, this also replaces a value that overrides later ones. */
  authorize(value: string, mode: HeaderMode = "replace"): void {
    if (mode === "replace") this.overrides = this.overrides.without("Authorization");
    this.set("Authorization", value, mode);
  }

  remove(name: string): void {
    this.setTwice.delete(name.toLowerCase());
    this.dropsUrlCredentials ||= name.toLowerCase() === "authorization";
    this.defaults = this.defaults.without(name);
    this.lasting = this.lasting.without(name);
    this.nextOnly = this.nextOnly.without(name);
    this.overrides = this.overrides.without(name);
  }

  /** Sets a user's headers. It returns those that they hide, apart from credentials. */
  cover(headers: HeaderList): HeaderList {
    const names = headers.names().filter((name) => !this.secrets.names.has(name));
    const hidden = this.defaults.overriddenBy(this.lasting).only(...names);
    for (const [name, value] of headers.lines) this.set(name, value);
    return hidden;
  }

  /** Removes a user's headers, and restores the configured ones and those that `cover` hid. */
  uncover(names: string[], hidden: HeaderList): void {
    const configured = this.defaults.only(...names);
    for (const name of names) this.remove(name);
    this.defaults = this.defaults.overriddenBy(configured);
    const fromSteps = hidden.names().filter((name) => hidden.get(name) !== configured.get(name));
    this.lasting = this.lasting.overriddenBy(hidden.only(...fromSteps));
  }

  /** For a login, which must not present the credentials that it replaces. */
  forLogin(): HeaderList {
    return this.defaults.overriddenBy(this.lasting.without("authorization"));
  }

  /** The headers for one request. Those meant for it alone are used up. */
  take({ lastValueWins = false } = {}): HeaderList {
    const lasting = lastValueWins ? this.withoutSuperseded() : this.lasting;
    const layers = [lasting, this.nextOnly, this.overrides];
    this.nextOnly = new HeaderList();
    return layers.reduce((below, layer) => below.overriddenBy(layer), this.defaults);
  }

  private withoutSuperseded(): HeaderList {
    const names = this.lasting.lines.map(([name]) => name.toLowerCase());
    const isKept = (name: string, index: number): boolean =>
      !this.lastMayWin.has(name) || names.lastIndexOf(name) === index;
    return new HeaderList(
      this.lasting.lines.filter(([name], index) => isKept(name.toLowerCase(), index)),
    );
  }
}
