import { escapeRegExp } from "../text/words";

const WORDS =
  "passw(?:or)?d|passphrase|passcode|secret(?!ar)|token|api[-_ ]?key|(?:private|access)[-_]?key|authorization|cookie|credential";
const SECRET_NAME = new RegExp(`${WORDS}|(?<![a-z])(?:pass|pwd|jwt)(?![a-z])`, "i");
/** Looser, because an escape such as `\n` or `%5B` may end in a letter. */
const MENTION = `${WORDS}|(?:pass|pwd|jwt)(?![a-z])`;
/** `token_type` says something about a secret without being one. */
const ABOUT_A_SECRET =
  /[cC]ookie[-_]?[nN]ame$|(?:[-_](?:type|count|length|url|uri|endpoint|expiry|expires|ttl|at|in)|[a-z](?:Type|Count|Length|Url|Uri|Endpoint|Expiry|At|In|Error|Exception))$|^[aA]ccess-[cC]ontrol-/;

/** A secret's name and no more: `access_token` is one, and `total_tokens` is not. */
const WHOLE_NAME = new RegExp(
  "^(?:x|access|refresh|id|auth|api|app|bearer|client|session|csrf|xsrf|reset|otp|totp|verification|user|new|old|current|confirm)*" +
    "(?:passw(?:or)?d|passphrase|passcode|pass|pwd|jwt|secret|token|(?:api|private|access|secret)key|cookie|credential)$",
);

/** The name at the end of `user[pin]`, `user.pins[0]`, `/user/pin`, `$pin` or `w:pin`. */
function lastPartOf(name: string): string {
  const parts = name.split(/[.:/$[\]]|%5[bd]/);
  return parts.findLast((part) => !/^\d*$/.test(part)) ?? "";
}

/** Tells the names of headers, keys, fields and variables whose values are secret. */
export class SecretNames {
  private extra = new Set<string>();
  private mention = new RegExp(MENTION, "i");

  add(names: readonly string[]): void {
    if (names.length === 0) return;
    this.extra = new Set([...this.extra, ...names.map((name) => name.toLowerCase())]);
    this.mention = new RegExp([MENTION, ...Array.from(this.extra, escapeRegExp)].join("|"), "i");
  }

  checkpoint(): () => void {
    const { extra, mention } = this;
    return () => {
      this.extra = extra;
      this.mention = mention;
    };
  }

  has(name: string): boolean {
    if (SECRET_NAME.test(name) && !ABOUT_A_SECRET.test(name)) return true;
    if (this.extra.size === 0) return false;
    const lower = name.toLowerCase();
    return this.extra.has(lower) || this.extra.has(lastPartOf(lower));
  }

  /** Whether even a number under this name is a secret, and no count or amount. */
  isWhole(name: string): boolean {
    const lower = name.toLowerCase();
    const last = lastPartOf(lower);
    return (
      this.extra.has(lower) || this.extra.has(last) || WHOLE_NAME.test(last.replace(/[-_ ]/g, ""))
    );
  }

  /** A quick test that spares most strings a closer look. */
  mayBeIn(text: string): boolean {
    return this.mention.test(text);
  }
}
