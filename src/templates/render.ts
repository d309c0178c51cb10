import type Mustache from "mustache";
import { Failure, messageOf } from "../errors/failure";
import { approximate } from "../json/numbers";
import { isNumber } from "../json/value";
import { byteSize, clip } from "../text/words";
import { lazy } from "../util/memoize";
import { escaperFor, type Escaper, type Role } from "./escaping";
import {
  applyFilters,
  parseExpression,
  STRING_LITERAL,
  textOf,
  type Expression,
  type Value,
} from "./expression";
import { lookUp, type Scope } from "./scope";

const MAX_BYTES = 100_000_000;
/** Sections that repeat and write nothing never reach the size limit. */
const MAX_REPEATS = 5_000_000;

const INSIDE = String.raw`(?:${STRING_LITERAL}|[^{}'"])*`;
/** A triple mustache, a comment, or any other tag with its sigil. */
const TAG = new RegExp(
  String.raw`\{\{\{(${INSIDE})\}\}\}|\{\{![^{}]*\}\}|\{\{(?:\s*([#^/&]))?(${INSIDE})\}\}`,
  "g",
);

export interface RenderOptions {
  role?: Role;
  /** The text is meant as a template, so an unknown name is an error even without variables. */
  isTemplate?: boolean;
  /** The same for unknown names alone: Twig's blocks stay text. */
  failsUnknownName?: boolean;
}

const mustache = lazy((): typeof Mustache => require("mustache"));

/** Without variables, only these can be meant for us; other braces belong to the API under test. */
function isAlwaysOurs({ source }: Expression): boolean {
  return !Array.isArray(source) || /^(env\.|\$)/.test(source.join("."));
}

function unreadable(text: string): Failure {
  return new Failure(
    `The placeholder ${clip(text, 60)} cannot be read. Write a name and filters, as in {{ order.id|url_encode }}, or {{ '{{' }} for plain braces.`,
  );
}

function delimiterNotIn(text: string, start: number): string {
  let code = start;
  while (text.includes(String.fromCodePoint(code))) code += 2;
  return String.fromCodePoint(code);
}

/**
 * Mustache cannot read Twig's literals or filters, so live tags are parsed here and handed over
 * between delimiters that the text does not hold. Mustache then does the sections and the white
 * space around them.
 */
function prepare(template: string, strict: boolean) {
  const tags: [string, string] = [
    delimiterNotIn(template, 0xe000),
    delimiterNotIn(template, 0xe001),
  ];
  const names = new Map<string, Expression>();
  const source = template.replace(TAG, (tag, triple?: string, sigil = "", inside?: string) => {
    if (triple === undefined && inside === undefined) return strict ? `${tags[0]}!${tags[1]}` : tag;
    const written = (triple ?? inside ?? "").trim();
    const expression = parseExpression(written);
    if (!strict && !(expression && isAlwaysOurs(expression))) return tag;
    if (!expression) throw unreadable(tag);
    names.set(written, expression);
    return `${tags[0]}${triple === undefined ? sigil : "&"}${written}${tags[1]}`;
  });
  const unclosed = strict && /\{\{(?!\{).{0,20}/s.exec(template.replace(TAG, " "))?.[0];
  if (unclosed) throw unreadable(unclosed);
  return { source, tags, names };
}

function isTruthy({ json }: Value): boolean {
  return Array.isArray(json)
    ? json.length > 0
    : isNumber(json)
      ? approximate(json) !== 0
      : Boolean(json);
}

function renderPrepared(
  { source, tags, names }: ReturnType<typeof prepare>,
  root: Scope,
  escaper: Escaper,
): string {
  let [scope, bytes, repeats] = [root, 0, 0];
  const tooLarge = (limit: string): Failure =>
    new Failure(`The rendered template exceeds the limit of ${limit}.`);
  const write = (text: string): string => {
    if ((bytes += Buffer.byteLength(text)) > MAX_BYTES) throw tooLarge(byteSize(MAX_BYTES));
    escaper.advance?.(text);
    return text;
  };
  // A section may test for a key that a node lacks. A name that is no variable at all is a mistake
  // anywhere.
  const evaluate = ([, name]: string[], mayBeMissing = false): Value => {
    const { source: path, filters } = names.get(name ?? "") as Expression;
    const found = Array.isArray(path) ? lookUp(path, scope) : path;
    const value = applyFilters(typeof found === "string" ? undefined : found, filters);
    if (value) return value;
    if (
      mayBeMissing &&
      Array.isArray(path) &&
      (scope.sections || path[0] === "env" || scope.variables.has(path[0] ?? ""))
    )
      return { json: null, form: "node" };
    throw new Failure(String(found));
  };

  const writer = Object.assign(new (mustache().Writer)(), { templateCache: undefined });
  const context = new (mustache().Context)({});
  const renderInside = (token: string[]): string =>
    writer.renderTokens(token[4] as unknown as string[][], context);
  writer.rawValue = ([, text = ""]) => write(text);
  writer.unescapedValue = (token) => write(textOf(evaluate(token)));
  writer.escapedValue = (token) => {
    const value = evaluate(token);
    return write(value.form === "encoded" ? textOf(value) : escaper.escape(value));
  };
  writer.renderInverted = (token) => (isTruthy(evaluate(token, true)) ? "" : renderInside(token));
  writer.renderSection = (token) => {
    const [outer, value] = [scope, evaluate(token, true)];
    const items: Value[] = Array.isArray(value.json)
      ? value.json.map((json) => ({ json, form: "node" }))
      : isTruthy(value)
        ? [value]
        : [];
    if ((repeats += items.length) > MAX_REPEATS) throw tooLarge(`${MAX_REPEATS} repeats`);
    let output = "";
    for (const item of items) {
      scope = { ...outer, sections: [item, ...(outer.sections ?? [])] };
      output += renderInside(token);
    }
    scope = outer;
    return output;
  };
  try {
    return writer.renderTokens(writer.parse(source, tags), context);
  } catch (error) {
    throw error instanceof Failure
      ? error
      : new Failure(`The template is malformed: ${messageOf(error).replace(/ at \d+$/, "")}.`);
  }
}

const openingOf = (template: string): string => template.split(TAG, 1)[0] ?? "";

export function render(
  template: string,
  scope: Scope,
  { role, isTemplate, failsUnknownName }: RenderOptions = {},
): string {
  const block = isTemplate && /\{%[^]*?%\}/.exec(template.replace(TAG, " "))?.[0];
  if (block) {
    throw new Failure(
      `Twig blocks such as ${clip(block, 60)} are not supported. Write {{#lines}}…{{/lines}} to repeat or branch, ` +
        "{{^lines}}…{{/lines}} for the other branch, and {{.}} for the item.",
    );
  }
  if (!template.includes("{{")) return template;
  const prepared = prepare(template, isTemplate || failsUnknownName || scope.variables.size > 0);
  return prepared.source === template
    ? template
    : renderPrepared(prepared, scope, escaperFor(openingOf(template), role));
}
