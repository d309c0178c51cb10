import { Failure } from "../../errors/failure";
import { numberFrom, type Json, type JsonObject } from "../../json/value";
import { quote } from "../../text/words";

/** An expander with its arguments, as in `.startsWith('a')`. */
export class ExpanderCall {
  constructor(
    readonly name: string,
    readonly args: Argument[],
  ) {}
}

export type Argument = Json | ExpanderCall;

/** A type with its expanders. */
export interface Term {
  type: string;
  calls: ExpanderCall[];
}

/** One alternative: plain text and the terms that stand in it. */
export type Sequence = (string | Term)[];

const TYPE = /@([\w*.]+)@/y;
const MAX_NESTING = 50;

export const invalidPattern = (text: string, reason: string): Failure =>
  new Failure(`The pattern ${quote(text)} is invalid: ${reason}`);

/** Reads the expressions of php-matcher, such as `@string@.contains('a')||@null@`. */
export class ExpressionReader {
  private nesting = 0;

  constructor(
    private readonly text: string,
    public position = 0,
  ) {}

  /** The whole text. An `@word@` that `isType` refuses stays plain text, as in an address. */
  alternatives(isType: (name: string) => boolean): Sequence[] {
    let sequence: Sequence = [];
    const alternatives = [sequence];
    while (this.position < this.text.length) {
      if (this.take(/\s*\|\|\s*/y)) alternatives.push((sequence = []));
      else sequence.push(this.term(isType) ?? this.plainText());
    }
    return alternatives;
  }

  /** Moves past terms that `||` joins, and tells whether any stands here. */
  skipTerms(): boolean {
    const start = this.position;
    while (this.term(() => true) && this.take(/ *\|\| *(?=@)/y));
    return this.position > start;
  }

  private plainText(): string {
    return this.take(/\s+|[^][^@|\s]*/y) as string;
  }

  private term(isType: (name: string) => boolean): Term | undefined {
    TYPE.lastIndex = this.position;
    const type = TYPE.exec(this.text)?.[1]?.toLowerCase();
    if (type === undefined || !isType(type)) return undefined;
    this.position = TYPE.lastIndex;
    const calls: ExpanderCall[] = [];
    while (this.take(/\.(?=\w+\()/y)) calls.push(this.call());
    return { type, calls };
  }

  private call(): ExpanderCall {
    const name = (this.take(/\w+\(/y) as string).slice(0, -1);
    const args: Argument[] = [];
    this.commaSeparated(/\s*\)/y, ")", () => args.push(this.argument()));
    return new ExpanderCall(name, args);
  }

  private commaSeparated(closer: RegExp, closerName: string, readOne: () => void): void {
    if (++this.nesting > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels of brackets`);
    if (!this.take(closer)) {
      do readOne();
      while (this.take(/\s*,/y));
      if (!this.take(closer)) this.fail(`"," or "${closerName}"`);
    }
    this.nesting--;
  }

  private argument(): Argument {
    return this.take(/\s*(?=\w+\()/y) === undefined ? this.value() : this.call();
  }

  private value(): Json {
    this.take(/\s*/y);
    // There are no escapes, so that a regular expression keeps its backslashes.
    const quoted = this.take(/'[^']*'|"[^"]*"/y);
    if (quoted) return quoted.slice(1, -1);
    const number = this.take(/-?\d+(?:\.\d+)?/y);
    if (number) return numberFrom(number);
    const word = this.take(/true|false|null/iy);
    if (word) return JSON.parse(word.toLowerCase()) as Json;
    return this.take(/\{/y) ? this.object() : this.fail("a value, such as a string in quotes");
  }

  private object(): JsonObject {
    const object: JsonObject = new Map();
    this.commaSeparated(/\s*\}/y, "}", () => {
      const key = String(this.value());
      if (!this.take(/\s*:/y)) this.fail('":"');
      object.set(key, this.value());
    });
    return object;
  }

  private take(sticky: RegExp): string | undefined {
    sticky.lastIndex = this.position;
    const match = sticky.exec(this.text)?.[0];
    this.position += match?.length ?? 0;
    return match;
  }

  private fail(wanted: string): never {
    const rest = this.text.slice(this.position);
    throw invalidPattern(this.text, `expected ${wanted} at ${rest ? quote(rest, 20) : "its end"}.`);
  }
}

/** Puts quotes around each pattern that stands without them, which makes the text JSON. */
export function quoteBarePatterns(text: string): string {
  const stringOrAt = /"[^"\\]*(?:\\.[^"\\]*)*"?|@/g;
  let json = "";
  let copied = 0;
  for (let match = stringOrAt.exec(text); match; match = stringOrAt.exec(text)) {
    const reader = new ExpressionReader(text, match.index);
    if (!reader.skipTerms()) continue;
    json +=
      text.slice(copied, match.index) + JSON.stringify(text.slice(match.index, reader.position));
    copied = stringOrAt.lastIndex = reader.position;
  }
  return json + text.slice(copied);
}
