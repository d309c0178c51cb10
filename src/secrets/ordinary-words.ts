// A test password is often a word such as "password" or "admin". Hiding that everywhere would wreck
// titles, paths and messages, and would give it away. So it is hidden only where it stands as one.
import { memoize } from "../util/memoize";
import type { SecretNames } from "./names";
import type { Span } from "./spans";

/** Words that test data uses as secrets, and that APIs and messages use for other things. */
const COMMON = new Set(
  `access account active admin administrator anonymous auth author basic bearer book change client
  code correct customer data default demo developer editor email empty error example expired fake
  false guest hello incorrect invalid local localhost login manager master member missing mock name
  none nothing number operator order other owner pass password private public request reset response
  right root sample secret secure server service session short simple staff status string strong
  support system temp test tester testing token true unknown user username valid value viewer weak
  welcome wrong`.split(/\s+/),
);

/** How far from a word its surroundings are read. */
const REACH = 200;
const CONTEXT = 30;
const WORD = /^\p{L}+$/u;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
/** Such as `password "`, `token is ` or `Bearer `. */
const AFTER_NAME = /(?<![\w-])([\w-]+)(?: is| of)?:? +["']?$/;

/** Knows which secrets are ordinary words, and the places where such a word is the secret. */
export class OrdinaryWords {
  /** What the feature's author has written in the open, in lower case. */
  private prose = new Set<string>();
  /** For each word, what stands before and after it where it is known to be a secret. */
  private contexts = new Map<string, Map<string, [before: string, after: string]>>();

  constructor(private readonly names: SecretNames) {}

  checkpoint(): () => void {
    const [prose, contexts] = [new Set(this.prose), structuredClone(this.contexts)];
    return () => {
      this.prose = new Set(prose);
      this.contexts = structuredClone(contexts);
    };
  }

  has(word: string): boolean {
    const lower = word.toLowerCase();
    return COMMON.has(lower) || this.prose.has(lower);
  }

  addProse(text: string): void {
    for (const [word] of text.matchAll(/[\p{L}\p{N}]+/gu))
      if (WORD.test(word)) this.prose.add(word.toLowerCase());
  }

  /** Notes that `word` is a secret between these texts, even if no name there says so. */
  addContext(before: string, word: string, after = ""): void {
    if (!WORD.test(word)) return;
    const context: [string, string] = [before.slice(-CONTEXT), after.slice(0, CONTEXT)];
    memoize(this.contexts, word, () => new Map()).set(context.join("\n"), context);
  }

  standsAsSecret(text: string, span: Span): boolean {
    const word = text.slice(span.start, span.end);
    const earlier = text.slice(Math.max(0, span.start - REACH), span.start).split("\n");
    const before = earlier.at(-1) ?? "";
    const after = text.slice(span.end, span.end + REACH);
    if (WORD_CHARACTER.test(before.slice(-1) + after.charAt(0))) return false;
    if (this.isInContext(before, word, after)) return true;
    const name = AFTER_NAME.exec(before)?.[1] ?? "";
    if (name === "Bearer" || this.names.has(name)) return true;
    if (/\| *$/.test(before) && /^ *\|/.test(after))
      return !this.isColumnName(word, before, earlier.at(-2));
    return this.isQuotedAfterName(before, after);
  }

  private isInContext(before: string, word: string, after: string): boolean {
    return [...(this.contexts.get(word)?.values() ?? [])].some(([start, end]) =>
      // Where the word was all of its text, it must be so again.
      start + end === "" ? before + after === "" : before.endsWith(start) && after.startsWith(end),
    );
  }

  private isColumnName(word: string, before: string, lineAbove = ""): boolean {
    return this.names.has(word) && !this.names.mayBeIn(before) && !/\|\s*$/.test(lineAbove);
  }

  /** As in `the node "token" should be "admin"`. JSON's own keys say which values are secret. */
  private isQuotedAfterName(before: string, after: string): boolean {
    const isQuoted = /["']$/.test(before) && after.startsWith(before.slice(-1));
    const isInJson = /(?:[[{]|["'][:,]) ?.$/.test(before) || /^.:./.test(after);
    return isQuoted && !isInJson && this.names.mayBeIn(before);
  }
}
