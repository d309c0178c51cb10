import type Mustache from "mustache";
import { Failure, messageOf } from "../errors/failure";
import { approximate } from "../json/numbers";
import { isNumber } from "../json/value";
import { byteSize } from "../text/words";
import { lazy } from "../util/memoize";
import type { Expression } from "./expression";
import { applyFilters } from "./filters";
import { callFunction } from "./functions";
import { lookUp, type Scope } from "./scope";
import { textOf, type Escaper, type Value } from "./value";

const MAX_BYTES = 100_000_000;
/** Sections that repeat and write nothing never reach the size limit. */
const MAX_REPEATS = 5_000_000;

/** A template for mustache, with the meaning of each of its tags. */
export interface Prepared {
  source: string;
  tags: [string, string];
  expressions: Map<string, Expression>;
}

const mustache = lazy((): typeof Mustache => require("mustache"));

const tooLarge = (limit: string): Failure =>
  new Failure(`The rendered template exceeds the limit of ${limit}.`);

/** The value, or why there is none. */
function valueOf({ source, filters }: Expression, scope: Scope): Value | string {
  let start: Value | string;
  if (Array.isArray(source)) start = lookUp(source, scope);
  else start = "name" in source ? callFunction(source) : source;
  return applyFilters(typeof start === "string" ? undefined : start, filters) ?? start;
}

function requireValue(expression: Expression, scope: Scope): Value {
  const value = valueOf(expression, scope);
  if (typeof value === "string") throw new Failure(value);
  return value;
}

/** A section may test for a key that a node lacks. A name that is no variable is a mistake. */
function mayBeMissing({ source }: Expression, { sections, variables }: Scope): boolean {
  const [name = ""] = source as string[];
  return sections !== undefined || name === "env" || variables.has(name);
}

/** What a section is repeated for: the items of a list, a value that is truthy, or nothing. */
function itemsOf(expression: Expression, scope: Scope): Value[] {
  const value = valueOf(expression, scope);
  if (typeof value === "string") {
    if (mayBeMissing(expression, scope)) return [];
    throw new Failure(value);
  }
  const { json } = value;
  if (Array.isArray(json)) return json.map((item) => ({ json: item, form: "node" }));
  const isTruthy = isNumber(json) ? approximate(json) !== 0 : Boolean(json);
  return isTruthy ? [value] : [];
}

/** Has mustache walk the template, with our values and our escaping. */
export function write(
  { source, tags, expressions }: Prepared,
  root: Scope,
  escaper: Escaper,
): string {
  let scope = root;
  let bytes = 0;
  let repeats = 0;
  const output = (text: string): string => {
    bytes += Buffer.byteLength(text);
    if (bytes > MAX_BYTES) throw tooLarge(byteSize(MAX_BYTES));
    escaper.advance?.(text);
    return text;
  };
  const expressionOf = ([, name = ""]: string[]): Expression => expressions.get(name) as Expression;

  const writer = Object.assign(new (mustache().Writer)(), { templateCache: undefined });
  const context = new (mustache().Context)({});
  const renderInside = (token: string[]): string =>
    writer.renderTokens(token[4] as unknown as string[][], context);
  writer.rawValue = ([, text = ""]) => output(text);
  writer.unescapedValue = (token) => output(textOf(requireValue(expressionOf(token), scope)));
  writer.escapedValue = (token) => {
    const value = requireValue(expressionOf(token), scope);
    return output(value.form === "encoded" ? textOf(value) : escaper.escape(value));
  };
  writer.renderInverted = (token) =>
    itemsOf(expressionOf(token), scope).length > 0 ? "" : renderInside(token);
  writer.renderSection = (token) => {
    const outer = scope;
    const items = itemsOf(expressionOf(token), outer);
    repeats += items.length;
    if (repeats > MAX_REPEATS) throw tooLarge(`${MAX_REPEATS} repeats`);
    let rendered = "";
    for (const item of items) {
      scope = { ...outer, sections: [item, ...(outer.sections ?? [])] };
      rendered += renderInside(token);
    }
    scope = outer;
    return rendered;
  };
  try {
    return writer.renderTokens(writer.parse(source, tags), context);
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(`The template is malformed: ${messageOf(error).replace(/ at \d+$/, "")}.`);
  }
}
