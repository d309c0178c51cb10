import { testWithDeadline } from "../../pcre/deadline";
import { clip, didYouMean, escapeRegExp } from "../../text/words";
import { expand, isExpander } from "./expanders";
import { holds, plainValue, testing, type Compile, type Pattern } from "./pattern";
import { ExpressionReader, invalidPattern, type Sequence, type Term } from "./syntax";
import { TYPES, type PatternType } from "./types";

const isTerm = (part: string | Term): part is Term => typeof part !== "string";
const typeOf = ({ type }: Term): PatternType => TYPES.get(type) as PatternType;

/** Compiles the strings of a pattern document. */
class Expression {
  constructor(
    private readonly source: string,
    private readonly compile: Compile,
  ) {}

  toPattern(): Pattern {
    const { source } = this;
    const alternatives = new ExpressionReader(source).alternatives((name) => TYPES.has(name));
    const choices = alternatives.map((sequence) => this.sequence(sequence));
    if (choices.length === 1) return choices[0] as Pattern;
    const any = testing(
      clip(source),
      (actual) => actual === source || choices.some((choice) => holds(choice, actual)),
    );
    return { ...any, optional: choices.some(({ optional }) => optional) };
  }

  private sequence(parts: Sequence): Pattern {
    const terms = parts.filter(isTerm);
    if (terms.length === 0) return this.plain(parts.join(""));
    return parts.length === 1 ? this.term(terms[0] as Term) : this.text(parts, terms);
  }

  private plain(text: string): Pattern {
    if (/^expr\(.*\)$/s.test(text))
      this.fail("expr() is not supported. Use an expander, or a step of your own.");
    const type = /^@[\w.]+@(?=$|\.\w+\()/.exec(text)?.[0];
    if (type === undefined) return plainValue(text);
    if (/^@(\.\.\.|array_previous(_repeat)?)@$/.test(type))
      this.fail(`${type} cannot stand here. It is an item of a list.`);
    const known = Array.from(TYPES.keys(), (name) => `@${name}@`);
    return this.fail(`there is no type ${type}.${didYouMean(type, known)}`);
  }

  private expanders({ calls }: Term): Pattern[] {
    return calls.map((call) => expand(call, this.source, this.compile));
  }

  private term(term: Term): Pattern {
    const parts = [testing(clip(this.source), typeOf(term).test), ...this.expanders(term)];
    return {
      optional: parts.some(({ optional }) => optional),
      check(actual, findings) {
        const before = findings.differences.length;
        for (const part of parts) {
          part.check(actual, findings);
          if (findings.differences.length > before) return;
        }
      },
    };
  }

  /** Types inside a string, as in `/orders/@integer@`. */
  private text(parts: Sequence, terms: Term[]): Pattern {
    const whole = new RegExp(
      `^${parts.map((part, index) => this.sourceOf(part, parts[index - 1])).join("")}$`,
    );
    const matches = testWithDeadline(whole, this.source);
    const tests = terms.map((term) => {
      const expanders = this.expanders(term);
      const { testInText = () => true } = typeOf(term);
      return (part: string) => testInText(part) && expanders.every((each) => holds(each, part));
    });
    return testing(clip(this.source), (actual) => {
      if (typeof actual !== "string" || !matches(actual)) return false;
      const [, ...found] = whole.exec(actual) as string[];
      return tests.every((test, index) => test(found[index] as string));
    });
  }

  private sourceOf(part: string | Term, previous: string | Term | undefined): string {
    if (isTerm(part)) {
      const { inText } = typeOf(part);
      return inText ? `(${inText})` : this.fail(`@${part.type}@ cannot stand inside a string.`);
    }
    if (typeof previous === "object" && part.startsWith(".") && isExpander(part.slice(1)))
      this.fail(`an expander needs its brackets, as in ${part}().`);
    return escapeRegExp(part);
  }

  private fail(reason: string): never {
    throw invalidPattern(this.source, reason);
  }
}

export function compileExpression(source: string, compile: Compile): Pattern {
  return new Expression(source, compile).toPattern();
}
