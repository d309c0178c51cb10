import { escapeRegExp } from "../text/words";

const BUILT_IN =
  "passw(?:or)?d|passphrase|passcode|(?<![a-z])(?:pass|pwd|jwt)(?![a-z])|secret(?!ar)|token|api[-_ ]?key|(?:private|access)[-_]?key|authorization|cookie|credential";
/** `token_type` says something about a secret without being one. */
const ABOUT_A_SECRET =
  /(?:[-_](?:type|count|length|url|uri|endpoint|expiry|expires|ttl|at|in)|[a-z](?:Type|Count|Length|Url|Uri|Endpoint|Expiry|At|In))$|^access-control-/;

/** Tells the names of headers, keys, fields and variables whose values are secret. */
export class SecretNames {
  private readonly builtIn = new RegExp(BUILT_IN, "i");
  private readonly extra = new Set<string>();
  /** Finds a secret name, or a part of one, in a text. */
  anywhere = this.builtIn;

  add(names: readonly string[]): void {
    for (const name of names) this.extra.add(name.toLowerCase());
    if (names.length > 0)
      this.anywhere = new RegExp(
        [BUILT_IN, ...Array.from(this.extra, escapeRegExp)].join("|"),
        "i",
      );
  }

  has(name: string): boolean {
    const lower = name.toLowerCase();
    // The last part of `user[pin]` or `user.pin` is the name.
    if (
      this.extra.has(lower) ||
      this.extra.has(
        /[^.[\]]+(?=\]?(\[\d*\])?$)/.exec(lower.replace(/%5b/g, "[").replace(/%5d/g, "]"))?.[0] ??
          "",
      )
    )
      return true;
    return this.builtIn.test(name) && !ABOUT_A_SECRET.test(name);
  }
}
