import type { StepCall } from "../context/step-call";
import { Failure } from "../errors/failure";
import { memoize } from "../util/memoize";
import type { StepPattern } from "./patterns";
import type { StepOptions } from "./types";

export type Keyword = "Given" | "When" | "Then";

/** What only built-in steps declare. */
export interface BuiltInOptions extends StepOptions {
  description: string;
  /** Its doc string or table tells which of them the sentence takes. */
  example: string;
  /** A sentence about templates or variables: an unknown name in it is always an error. */
  template?: boolean;
  /** The last argument is another sentence. */
  wraps?: boolean;
  optionalDocString?: boolean;
  /** In the doc string, `\"` stands for a quote. */
  escapedQuotes?: boolean;
}

export interface Definition extends Partial<BuiltInOptions> {
  keyword: Keyword;
  pattern: StepPattern;
  run: (context: StepCall, ...args: never[]) => unknown;
  /** The vocabulary of a built-in step. */
  vocabulary?: string;
  /** The stack frame where the user defined it. */
  definedAt?: () => string | undefined;
}

export interface Match {
  text: string;
  definition: Definition;
  args: unknown[];
  /** The sentence that a wrapping one holds. */
  inner?: Match;
}

export class UndefinedStep extends Failure {
  constructor(readonly text: string) {
    super(`Undefined step: ${text}`);
  }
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
  const args = definition.pattern.match(text);
  return args && { text, definition, args };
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
