import { Failure } from "../errors/failure";
import { encodeComponent } from "../http/url";
import { printJson } from "../json/print";
import { isContainer, sizeOf, type Json } from "../json/value";
import { didYouMean, quote } from "../text/words";

export interface Value {
  json: Json;
  /**
   * A text is a fragment in JSON, a node is a JSON value, and what is encoded is never escaped
   * again.
   */
  form: "text" | "node" | "encoded";
}

type Filter = (value: Value) => Value;

/** What stands between the braces: a literal or a path, then filters. */
export interface Expression {
  source: Value | string[];
  filters: { name: string; argument?: Value }[];
}

export const textOf = ({ json }: Value): string =>
  typeof json === "string" ? json : printJson(json);

const onText =
  (change: (text: string) => string): Filter =>
  (value) => ({
    json: change(textOf(value)),
    form: value.form === "node" && typeof value.json !== "string" ? "text" : value.form,
  });

const FILTERS = new Map<string, Filter>([
  ["raw", (value) => ({ ...value, form: "encoded" })],
  ["json_encode", ({ json }) => ({ json: printJson(json), form: "encoded" })],
  ["url_encode", (value) => ({ json: encodeComponent(textOf(value)), form: "encoded" })],
  ["upper", onText((text) => text.toUpperCase())],
  ["lower", onText((text) => text.toLowerCase())],
  ["trim", onText((text) => text.trim())],
  [
    "length",
    (value) => ({
      json: isContainer(value.json)
        ? sizeOf(value.json)
        : value.json === null
          ? 0
          : [...textOf(value)].length,
      form: "node",
    }),
  ],
]);

export const STRING_LITERAL = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const NAME = String.raw`[^\s.|[\]'"(){}~+*,=<>!?]+`;
const PATH = String.raw`\.|${NAME}(?:\.${NAME}|\[\s*(?:\d+|${STRING_LITERAL})\s*\])*`;
const FILTER = String.raw`\s*\|\s*(\w+)(?:\s*\(\s*(${STRING_LITERAL}|[^()]*?)\s*\))?`;
const EXPRESSION = new RegExp(`^(?:(${STRING_LITERAL})|(${PATH}))((?:${FILTER})*)$`, "s");

const unquote = (literal: string): string => literal.slice(1, -1).replace(/\\(['"\\])/g, "$1");

function literalValue(written: string | undefined): Value | undefined {
  if (written === undefined) return undefined;
  if (/^['"]/.test(written)) return { json: unquote(written), form: "text" };
  return /^(-?\d+(\.\d+)?|true|false|null)$/.test(written)
    ? { json: written, form: "text" }
    : undefined;
}

export function parseExpression(written: string): Expression | undefined {
  const [matched, literal, path = "", filters = ""] = EXPRESSION.exec(written.trim()) ?? [];
  if (matched === undefined) return undefined;
  const keys = path.match(new RegExp(`${STRING_LITERAL}|${NAME}`, "gs")) ?? [];
  return {
    source: literalValue(literal) ?? keys.map((key) => (/^['"]/.test(key) ? unquote(key) : key)),
    filters: [...filters.matchAll(new RegExp(FILTER, "gs"))].map(([, name = "", argument]) => ({
      name,
      argument: literalValue(argument),
    })),
  };
}

/** Undefined stands for an unknown name, which only `default` can mend. */
export function applyFilters(
  start: Value | undefined,
  filters: Expression["filters"],
): Value | undefined {
  return filters.reduce((value, { name, argument }) => {
    if (name === "default") {
      if (!argument)
        throw new Failure("The filter default needs a text or a number, as in default('x').");
      const isEmpty =
        !value ||
        value.json === null ||
        value.json === "" ||
        (isContainer(value.json) && sizeOf(value.json) === 0);
      return isEmpty ? argument : value;
    }
    const filter = FILTERS.get(name);
    const known = [...FILTERS.keys(), "default"];
    if (!filter)
      throw new Failure(
        `The template filter ${quote(name)} is unknown.${didYouMean(name, known)} The filters are: ${known.join(", ")}.`,
      );
    return value && filter(value);
  }, start);
}
