import type { Value } from "./value";

/** A filter or a function, with its literal arguments. One that is no literal is undefined. */
export interface FilterCall {
  name: string;
  args: (Value | undefined)[];
}

/** What stands between the braces: a literal, a function or a path, then filters. */
export interface Expression {
  source: Value | FilterCall | string[];
  filters: FilterCall[];
}

export const STRING_LITERAL = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const NAME = String.raw`[^\s.|[\]'"(){}~+*,=<>!?]+`;
const PATH = String.raw`\.|${NAME}(?:\.${NAME}|\[\s*(?:\d+|${STRING_LITERAL})\s*\])*`;
const ARGUMENTS = String.raw`\s*\(((?:${STRING_LITERAL}|[^()'"])*)\)`;
const FILTER = String.raw`\s*\|\s*(\w+)(?:${ARGUMENTS})?`;
const SOURCE = String.raw`(${STRING_LITERAL})|(\$\w+)${ARGUMENTS}|(${PATH})`;

const WHOLE = new RegExp(`^(?:${SOURCE})((?:${FILTER})*)$`, "s");
const EACH_FILTER = new RegExp(FILTER, "gs");
const EACH_KEY = new RegExp(`${STRING_LITERAL}|${NAME}`, "gs");
const EACH_ARGUMENT = new RegExp(`(?:${STRING_LITERAL}|[^,'"])+`, "gs");
const ONE_STRING = new RegExp(`^(?:${STRING_LITERAL})$`, "s");

const unquote = (literal: string): string => literal.slice(1, -1).replace(/\\(['"\\])/g, "$1");

function literalValue(written: string): Value | undefined {
  if (ONE_STRING.test(written)) return { json: unquote(written), form: "text" };
  return /^(-?\d+(\.\d+)?|true|false|null)$/.test(written)
    ? { json: written, form: "text" }
    : undefined;
}

function callOf(name: string, written = ""): FilterCall {
  const args = written.trim().match(EACH_ARGUMENT) ?? [];
  return { name, args: args.map((argument) => literalValue(argument.trim())) };
}

function keysOf(path: string): string[] {
  return (path.match(EACH_KEY) ?? []).map((key) => (ONE_STRING.test(key) ? unquote(key) : key));
}

export function parseExpression(written: string): Expression | undefined {
  const parts = WHOLE.exec(written.trim());
  if (!parts) return undefined;
  const [, literal, name, args, path = "", chain = ""] = parts;
  const filters = Array.from(chain.matchAll(EACH_FILTER), ([, filter = "", given]) =>
    callOf(filter, given),
  );
  if (literal !== undefined) return { source: { json: unquote(literal), form: "text" }, filters };
  return { source: name === undefined ? keysOf(path) : callOf(name, args), filters };
}
