import type { Helper } from "../context/place";
import type { StepCall } from "../context/step-call";
import type { Dialect } from "../dialects/types";
import { FinalFailure } from "../errors/final-failure";
import { UndefinedStep } from "../errors/undefined-step";
import type { Role } from "../templates/escaping";
import { memoize } from "../util/memoize";
import type { Arguments, StepPattern } from "./patterns";
import type { StepOptions } from "./types";

export type Keyword = "Given" | "When" | "Then";

/** Where a built-in step comes from. */
export type Origin = "imbo" | "WebApi" | "Behatch" | "Mink" | "Twig" | "behat-api-jest";

export type TableLayout =
  /** A name and a value in each row, and no header. */
  | "pairs"
  /** A header that marks the column of names and the column of values. */
  | "name-value"
  /** A header of names, with their values below them. */
  | "columns"
  /** A header, and one value in each row. */
  | "list";

/** What only built-in steps declare. */
export interface BuiltInOptions extends Omit<StepOptions, "kinds"> {
  kinds?: StepOptions["kinds"] | Record<string, Role>;
  origin: Origin;
  description: string;
  example: string;
  /** One of the few steps that a new suite needs. */
  recommended?: boolean;
  /** Everyday words that `behat-api-jest steps` finds it by, beside those in the pattern. */
  keywords?: readonly string[];
  /** The option without which it fails. */
  needs?: string;
  docString?: "required" | "optional";
  table?: TableLayout;
  /** The arguments that are always secrets. */
  secrets?: readonly string[];
  /**
   * Arguments, or `docString` or `table`, that are secrets if another argument is a secret's name.
   */
  namedBy?: Record<string, string>;
  /** A step about templates or variables: an unknown name in it is always an error. */
  template?: boolean;
  /** The last argument is another step. */
  wraps?: boolean;
  /** It looks at no response, so `within` waits for it without sending anything. */
  waits?: boolean;
  /**
   * The check asks for an absence, so an error response may pass it by accident. By default, those
   * with "not" or "empty" in their wording do. A function is given the step's arguments.
   */
  negative?: boolean | ((...args: string[]) => boolean);
  /** In the doc string, `\"` stands for a quote. */
  escapedQuotes?: boolean;
}

/** A built-in step has an `origin` and a `task`, and one of the user's has `definedAt`. */
export interface Definition extends Partial<BuiltInOptions> {
  keyword: Keyword;
  pattern: StepPattern;
  run: (call: StepCall, ...args: never[]) => unknown;
  /** The heading that it is listed under. */
  task?: string;
  /** The stack frame where the user defined it. */
  definedAt?: () => string | undefined;
  /** The scenario that defines it, if it is written in Gherkin. It runs as a built-in step does. */
  helper?: Helper;
}

export interface Match extends Arguments {
  text: string;
  definition: Definition;
  /** The step that a wrapping one holds. */
  inner?: Match;
}

/** The step itself, without `within` and `afterwards`. */
export const innermostOf = (match: Match): Match =>
  match.inner ? innermostOf(match.inner) : match;

export class AmbiguousStep extends FinalFailure {
  constructor(
    text: string,
    readonly definitions: Definition[],
  ) {
    super(`Ambiguous step: ${text}`);
  }
}

type Attempt = (pattern: StepPattern, text: string) => Arguments | undefined;

const exactly: Attempt = (pattern, text) => pattern.match(text);
const withLoneQuote: Attempt = (pattern, text) => pattern.matchLoneQuote?.(text);

function matchOf(definition: Definition, text: string, attempt: Attempt): Match | undefined {
  const found = attempt(definition.pattern, text);
  return found && { text, definition, ...found };
}

function firstMatch(
  definitions: readonly Definition[],
  text: string,
  attempt: Attempt,
): Match | undefined {
  for (const definition of definitions) {
    const match = matchOf(definition, text, attempt);
    if (match) return match;
  }
  return undefined;
}

function onlyMatch(definitions: Definition[], text: string, attempt: Attempt): Match | undefined {
  const matches = definitions.flatMap((definition) => matchOf(definition, text, attempt) ?? []);
  if (matches.length <= 1) return matches[0];
  throw new AmbiguousStep(
    text,
    matches.map(({ definition }) => definition),
  );
}

/** They outlive a sandbox, as the built-in steps do. */
const builtInMatches = new WeakMap<readonly Definition[], Map<string, Match | undefined>>();

/** All the steps that one test file can use. */
export class Definitions {
  /** The user's steps in code. */
  readonly own: Definition[] = [];
  private readonly inGherkin: Definition[] = [];
  private readonly matches = new Map<string, Match>();

  /** Asked for `"common"`, `loadBuiltIn` may give only the first of its steps. */
  constructor(
    private readonly loadBuiltIn: (part?: "common") => readonly Definition[],
    private readonly rules: Pick<Dialect, "takesLoneQuote"> = { takesLoneQuote: true },
  ) {}

  get all(): Definition[] {
    return [...this.own, ...this.inGherkin, ...this.loadBuiltIn()];
  }

  add(definition: Definition): void {
    (definition.helper ? this.inGherkin : this.own).push(definition);
    this.matches.clear();
  }

  /**
   * A step in code wins over a built-in one, and both win over one in Gherkin. But one that is
   * `running` gives way, so that it can call the step that it overrides. Each text is matched once.
   */
  match(text: string, running: readonly Definition[] = []): Match {
    let match = memoize(this.matches, text, () => this.find(text));
    if (running.includes(match.definition)) match = this.findOverridden(text) ?? match;
    if (!match.definition.wraps) return match;
    return { ...match, inner: this.match(String(match.args.at(-1)), running) };
  }

  private find(text: string): Match {
    const match =
      onlyMatch(this.own, text, exactly) ??
      this.findExactBuiltIn(text) ??
      (this.rules.takesLoneQuote ? onlyMatch(this.own, text, withLoneQuote) : undefined) ??
      this.findOverridden(text);
    if (!match) throw new UndefinedStep(text);
    return match;
  }

  private findOverridden(text: string): Match | undefined {
    return this.findBuiltIn(text) ?? onlyMatch(this.inGherkin, text, exactly);
  }

  private findExactBuiltIn(text: string): Match | undefined {
    const common = this.loadBuiltIn("common");
    const known = memoize(builtInMatches, common, () => new Map());
    const among = (steps: readonly Definition[]) => firstMatch(steps, text, exactly);
    return memoize(known, text, () => among(common) ?? among(this.loadBuiltIn()));
  }

  private findBuiltIn(text: string): Match | undefined {
    const exact = this.findExactBuiltIn(text);
    if (exact || !this.rules.takesLoneQuote) return exact;
    return firstMatch(this.loadBuiltIn(), text, withLoneQuote);
  }
}
