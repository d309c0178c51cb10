import { encodeForm } from "../http/form";
import { encodeComponent, encodeIllegal } from "../http/url";
import { escapeLikePhp } from "../json/print";
import { escapeRegExp } from "../text/words";
import { memoize } from "../util/memoize";

export const HIDDEN = "***";

/** From this length a secret is hidden wherever it stands. */
const LONG = 8;
/**
 * Below this length it is too common to search for, and is hidden only as a whole cell or quoted
 * beside a secret name.
 */
const SHORT = 4;

const escapeJson = (text: string): string => JSON.stringify(text).slice(1, -1);
const escapeMarkup = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const isWordCharacter = (character: string | undefined): boolean =>
  /[\p{L}\p{N}]/u.test(character ?? "");

/** The ways that a client, a server or one of our messages may write a value. */
function spellingsOf(secret: string): Set<string> {
  const inUrls = [
    encodeComponent(secret),
    encodeIllegal(secret),
    encodeForm([["", secret]]).slice(1),
    new URLSearchParams({ "": secret }).toString().slice(1),
  ];
  inUrls.push(encodeComponent(secret).replace(/%(21|27|28|29|2A)/g, decodeURIComponent));
  const inMarkup = ["&apos;", "&#39;", "&#039;", "&#x27;", "'"].map((apostrophe) =>
    escapeMarkup(secret).replaceAll('"', "&quot;").replaceAll("'", apostrophe),
  );
  const inJson = [escapeJson(secret), escapeLikePhp(escapeJson(secret))];
  const base64 =
    secret.length >= LONG ? [Buffer.from(secret).toString("base64").replace(/=+$/, "")] : [];
  const lowerHex = inUrls.map((text) => text.replace(/%../g, (escape) => escape.toLowerCase()));
  const inCell = secret.replace(/[\\|]/g, "\\$&");
  return new Set([
    secret,
    inCell,
    ...inUrls,
    ...lowerHex,
    ...inMarkup,
    escapeMarkup(secret),
    ...inJson,
    ...inJson.map(escapeJson),
    ...base64,
  ]);
}

/** Known secret values, and the search for them. Its cost does not grow with their number. */
export class SecretValues {
  private readonly known = new Set<string>();
  private readonly unindexed: string[] = [];
  /** Spellings by their first `LONG` characters, or whole if they are shorter. */
  private readonly index = new Map<string, string[]>();
  private readonly veryShort: string[] = [];

  has(text: string): boolean {
    return this.known.has(text);
  }

  add(secret: string): void {
    if (secret.trim() === "" || this.known.has(secret)) return;
    this.known.add(secret);
    (secret.length < SHORT ? this.veryShort : this.unindexed).push(secret);
  }

  /** `namesSecret` tells whether a line mentions a secret name. */
  hideIn(text: string, namesSecret: RegExp): string {
    for (const secret of this.unindexed.splice(0)) {
      for (const spelling of spellingsOf(secret))
        memoize(this.index, spelling.slice(0, LONG), () => []).push(spelling);
    }
    let output = "";
    let copied = 0;
    for (let position = 0; this.index.size > 0 && position < text.length; position++) {
      const length = this.secretLengthAt(text, position);
      if (length === 0) continue;
      // Secrets may overlap, so the search goes on inside this one.
      if (position >= copied) output += text.slice(copied, position) + HIDDEN;
      copied = Math.max(copied, position + length);
    }
    return this.hideVeryShort(output + text.slice(copied), namesSecret);
  }

  private secretLengthAt(text: string, position: number): number {
    let longest = 0;
    for (const spelling of this.index.get(text.slice(position, position + LONG)) ?? []) {
      let shared = 0;
      while (shared < spelling.length && text[position + shared] === spelling[shared]) shared++;
      // An ellipsis marks a text that was cut in the middle of the secret.
      if (
        spelling.length >= LONG &&
        (shared === spelling.length ||
          /^\\?…/.test(text.slice(position + shared, position + shared + 2)))
      )
        longest = Math.max(longest, shared);
    }
    if (
      longest > 0 ||
      (isWordCharacter(text[position - 1]) &&
        !/%\w\w$|\\[nrt]$/.test(text.slice(Math.max(0, position - 3), position)))
    )
      return longest;
    for (let length = LONG - 1; length >= SHORT; length--) {
      const word = text.slice(position, position + length);
      if (
        word.length === length &&
        this.index.has(word) &&
        !isWordCharacter(text[position + length])
      )
        return length;
    }
    return 0;
  }

  private hideVeryShort(text: string, namesSecret: RegExp): string {
    if (this.veryShort.length === 0) return text;
    const any = this.veryShort.map(escapeRegExp).join("|");
    const quoted = new RegExp(
      `(?<=["']|Bearer |(?:password|secret|token):? )(?:${any})(?=["']|$)`,
      "g",
    );
    const lines = text
      .replace(new RegExp(`(?<=\\| *)(?:${any})(?= *\\|)`, "g"), HIDDEN)
      .split("\n");
    return lines
      .map((line) => (namesSecret.test(line) ? line.replace(quoted, HIDDEN) : line))
      .join("\n");
  }
}
