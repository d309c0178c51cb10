import type { StepCall } from "../context/step-call";
import { Failure } from "../errors/failure";
import { UndefinedStep } from "../errors/undefined-step";
import { memoize } from "../util/memoize";
import type { Arguments, StepPattern } from "./patterns";
import type { StepOptions } from "./types";

export type Keyword = "Given" | "When" | "Then";

/** Where a built-in sentence comes from. */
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
export interface BuiltInOptions extends StepOptions {
  origin: Origin;
  description: string;
  example: string;
  /** One of the few sentences that a new suite needs. */
  recommended?: boolean;
  /** Everyday words that `behat-api-jest steps` finds it by, beside those in the sentence. */
  keywords?: readonly string[];
  docString?: "required" | "optional";
  table?: TableLayout;
  /** The arguments that are always secrets. */
  secrets?: readonly string[];
  /**
   * Arguments, or `docString` or `table`, that are secrets if another argument is a secret's name.
   */
  namedBy?: Record<string, string>;
  /** A sentence about templates or variables: an unknown name in it is always an error. */
  template?: boolean;
  /** The last argument is another sentence. */
  wraps?: boolean;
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
}

export interface Match extends Arguments {
  text: string;
  definition: Definition;
  /** The sentence that a wrapping one holds. */
  inner?: Match;
}

export class AmbiguousStep extends Failure {
  constructor(
    text: string,
    readonly definitions: Definition[],
  ) {
    super(`Ambiguous step: ${text}`);
  }
}

function matchOf(definition: Definition, text: string): Match | undefined {
  const found = definition.pattern.match(text);
  return found && { ...found, text, definition };
}

const builtInMatches = new WeakMap<readonly Definition[], Map<string, Match | undefined>>();

/** All the steps that one test file can use. */
export class Definitions {
  readonly own: Definition[] = [];
  private readonly matches = new Map<string, Match>();

  constructor(private readonly loadBuiltIn: () => readonly Definition[]) {}

  get all(): Definition[] {
    return [...this.own, ...this.loadBuiltIn()];
  }

  add(definition: Definition): void {
    this.own.push(definition);
    this.matches.clear();
  }

  /** A user's step wins over a built-in one. Each distinct sentence is matched once. */
  match(text: string): Match {
    return memoize(this.matches, text, () => {
      const own = this.own.flatMap((definition) => matchOf(definition, text) ?? []);
      if (own.length > 1)
        throw new AmbiguousStep(
          text,
          own.map(({ definition }) => definition),
        );
      const match = own[0] ?? this.matchBuiltIn(text);
      if (!match) throw new UndefinedStep(text);
      return match.definition.wraps
        ? { ...match, inner: this.match(String(match.args.at(-1))) }
        : match;
    });
  }

  private matchBuiltIn(text: string): Match | undefined {
    const builtIn = this.loadBuiltIn();
    return memoize(
      memoize(builtInMatches, builtIn, () => new Map()),
      text,
      () => {
        for (const definition of builtIn) {
          const match = matchOf(definition, text);
          if (match) return match;
        }
        return undefined;
      },
    );
  }
}
