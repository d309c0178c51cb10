import { Failure } from "../errors/failure";
import { clip } from "../text/words";
import { escaperFor, type Role } from "./escaping";
import { parseExpression, STRING_LITERAL, type Expression } from "./expression";
import { formatOf, HOLE, type Format } from "./format";
import { isFunction } from "./functions";
import type { Scope } from "./scope";
import { write, type Prepared } from "./writer";

const INSIDE = String.raw`(?:${STRING_LITERAL}|[^{}'"])*`;
/** A triple mustache, a comment, or any other tag with its sigil. */
const TAG = new RegExp(
  String.raw`\{\{\{(${INSIDE})\}\}\}|\{\{![^{}]*\}\}|\{\{(?:\s*([#^/&]))?(${INSIDE})\}\}`,
  "g",
);

export interface RenderOptions {
  role?: Role;
  isDocString?: boolean;
  /** The text is meant as a template, so an unknown name is an error even without variables. */
  isTemplate?: boolean;
  /** The same for unknown names alone: Twig's blocks stay text. */
  failsUnknownName?: boolean;
}

/** Without variables, only these can be meant for us; other braces belong to the API under test. */
function isAlwaysOurs({ source }: Expression): boolean {
  if ("name" in source) return isFunction(source.name);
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
function prepare(template: string, strict: boolean): Prepared {
  const tags: [string, string] = [
    delimiterNotIn(template, 0xe000),
    delimiterNotIn(template, 0xe001),
  ];
  const expressions = new Map<string, Expression>();
  const live = (tag: string, sigil: string, written: string): string => {
    const expression = parseExpression(written);
    if (!strict && !(expression && isAlwaysOurs(expression))) return tag;
    if (!expression) throw unreadable(tag);
    expressions.set(written, expression);
    return tags[0] + sigil + written + tags[1];
  };
  const source = template.replace(TAG, (tag, triple?: string, sigil = "", inside?: string) => {
    if (triple !== undefined) return live(tag, "&", triple.trim());
    if (inside !== undefined) return live(tag, sigil, inside.trim());
    return strict ? `${tags[0]}!${tags[1]}` : tag;
  });
  const unclosed = strict && /\{\{(?!\{).{0,20}/s.exec(template.replace(TAG, " "))?.[0];
  if (unclosed) throw unreadable(unclosed);
  return { source, tags, expressions };
}

/** Whether the template is JSON, XML or plain text, apart from its placeholders. */
function formatOfTemplate(template: string, isDocString?: boolean): Format {
  const writesValue = (tag: string): boolean => !/^\{\{(!|\s*[#^/])/.test(tag);
  return formatOf(
    template.replace(TAG, (tag) => (writesValue(tag) ? HOLE : "")),
    { isDocString },
  );
}

/** The variables that a template names. A dotted path may be a name, or lead into a value. */
export function variablesIn(template: string): string[] {
  return [...template.matchAll(TAG)].flatMap(([, triple, , inside]) => {
    const source = parseExpression(triple ?? inside ?? "")?.source;
    return Array.isArray(source) ? [...source.slice(0, 1), source.join(".")] : [];
  });
}

export function render(
  template: string,
  scope: Scope,
  { role, isDocString, isTemplate, failsUnknownName }: RenderOptions = {},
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
  if (prepared.source === template) return template;
  return write(prepared, scope, escaperFor(role ?? formatOfTemplate(template, isDocString)));
}
