import { Failure } from "../errors/failure";
import { JsonSyntaxError } from "../errors/json-syntax-error";
import { MAX_DEPTH, numberFrom, type Json, type JsonObject } from "./value";

export class JsonDepthError extends Failure {
  constructor() {
    super(`The JSON is nested more than ${MAX_DEPTH} levels deep, which is the limit.`);
  }
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const WORDS = [
  ["true", true],
  ["false", false],
  ["null", null],
] as const;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

// `JSON.parse` rounds numbers, and it and the lossless parsers reorder numeric keys. Steps compare
// both.
class Reader {
  private position = 0;

  constructor(private readonly text: string) {}

  document(): Json {
    const value = this.value(0);
    if (this.peek() !== "") this.fail("the end");
    return value;
  }

  private peek(): string {
    let code = this.text.charCodeAt(this.position);
    while (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09)
      code = this.text.charCodeAt(++this.position);
    return this.text.charAt(this.position);
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.position++;
    return true;
  }

  private value(depth: number): Json {
    const next = this.peek();
    if (next === '"') return this.string();
    if (next === "{" || next === "[") {
      if (depth >= MAX_DEPTH) throw new JsonDepthError();
      this.position++;
      return next === "{" ? this.object(depth + 1) : this.list(depth + 1);
    }
    const start = (NUMBER.lastIndex = this.position);
    if (NUMBER.test(this.text))
      return numberFrom(this.text.slice(start, (this.position = NUMBER.lastIndex)));
    const [word, value] =
      WORDS.find(([candidate]) => this.text.startsWith(candidate, start)) ?? this.fail("a value");
    this.position += word.length;
    return value;
  }

  private object(depth: number): JsonObject {
    const object: JsonObject = new Map();
    if (this.accept("}")) return object;
    do {
      if (this.peek() !== '"') this.fail("a key in double quotes");
      const key = this.string();
      if (!this.accept(":")) this.fail('":"');
      object.set(key, this.value(depth));
    } while (this.accept(","));
    return this.accept("}") ? object : this.fail('"," or "}"');
  }

  private list(depth: number): Json[] {
    const list: Json[] = [];
    if (this.accept("]")) return list;
    do list.push(this.value(depth));
    while (this.accept(","));
    return this.accept("]") ? list : this.fail('"," or "]"');
  }

  private string(): string {
    const { text, position: start } = this;
    let end = start + 1;
    let escaped = false;
    for (let code = text.charCodeAt(end); code !== QUOTE; code = text.charCodeAt(end)) {
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = end;
        if (!ESCAPE.test(text)) this.fail("a valid escape after the backslash", end + 1);
        end = ESCAPE.lastIndex;
        escaped = true;
      } else if (code >= 0x20) end++;
      else this.fail("a closing quote", end);
    }
    this.position = end + 1;
    return escaped
      ? (JSON.parse(text.slice(start, end + 1)) as string)
      : text.slice(start + 1, end);
  }

  private fail(wanted: string, position = this.position): never {
    const character = this.text.charAt(position);
    const found =
      { "": "the end", "\uFEFF": "a byte-order mark", "\u00A0": "a no-break space" }[character] ??
      JSON.stringify(character);
    const before = this.text.slice(0, position);
    throw new JsonSyntaxError(
      `expected ${wanted} but found ${found}`,
      before.split("\n").length,
      position - before.lastIndexOf("\n"),
    );
  }
}

/** Strict JSON, with numbers and key order as written. Of a repeated key, the last value wins. */
export function parseJson(text: string): Json {
  return new Reader(text).document();
}

/**
 * The same, but text that is not JSON returns its error. Exceeding the depth limit still throws.
 */
export function tryParseJson(text: string): Json | JsonSyntaxError {
  // Most callers only ask whether it is JSON, and under Jest a stack costs more than the parsing.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof JsonSyntaxError) return error;
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
