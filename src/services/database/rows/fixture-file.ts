// Reads a YAML or JSON map of tables to lists of rows.
import yaml from "js-yaml";
import { Failure } from "../../../errors/failure";
import { JsonSyntaxError } from "../../../errors/json-syntax-error";
import { displayPath } from "../../../files/paths";
import { MERGE_KEY, parseYaml } from "../../../files/yaml";
import { JsonDepthError, tryParseJson } from "../../../json/parse";
import { MAX_DEPTH, type Json } from "../../../json/value";
import { isRecord } from "../../../options/rules";
import { quote } from "../../../text/words";
import { refuseSharedNames, rowOf, typedCell, type Cell, type WrittenRow } from "./cells";
import { readNumber } from "./values";

/** A number or a boolean with its spelling: `007` is 7 in one column, and text in another. */
class Spelt {
  constructor(
    readonly spelling: string,
    readonly value: Json,
  ) {}

  // With these, js-yaml makes a key of it.
  readonly [Symbol.toStringTag] = "Spelt";
  toString(): string {
    return this.spelling;
  }
}

const scalarOf = (text: string): Json | undefined =>
  /^(?:true|false)$/i.test(text) ? text.toLowerCase() === "true" : readNumber(text);

const schema = yaml.FAILSAFE_SCHEMA.extend({
  implicit: [
    new yaml.Type("tag:yaml.org,2002:null", {
      kind: "scalar",
      resolve: (text: string | null) => /^(?:~|null|Null|NULL|)$/.test(text ?? ""),
      construct: () => null,
    }),
    new yaml.Type("tag:behat-api-jest:spelt", {
      kind: "scalar",
      resolve: (text: string) => scalarOf(text) !== undefined,
      construct: (text: string) => new Spelt(text, scalarOf(text) as Json),
    }),
    MERGE_KEY,
  ],
});

/** An alias can make a value hold itself. */
function jsonOf(value: unknown, depth = 0): Json {
  if (depth > MAX_DEPTH) throw new JsonDepthError();
  if (value instanceof Spelt) return value.value;
  if (Array.isArray(value)) return value.map((item) => jsonOf(item, depth + 1));
  if (!isRecord(value)) return value as string | null;
  return new Map(Object.entries(value).map(([key, child]) => [key, jsonOf(child, depth + 1)]));
}

const cellOf = (value: unknown): Cell =>
  typedCell(jsonOf(value), value instanceof Spelt ? value.spelling : undefined);

/** JSON is YAML too, so one parser gives the lines of both. */
function parse(text: string, file: string): { content: unknown; lines: Map<unknown, number> } {
  const json = /\.json$/i.test(file) && tryParseJson(text);
  if (json instanceof JsonSyntaxError)
    throw new Failure(`${displayPath(file)}:${json.line} is not valid JSON: ${json.reason}.`);
  const lines = new Map<unknown, number>();
  const open: number[] = [];
  const listener: yaml.LoadOptions["listener"] = (event, { line, result }) => {
    if (event === "open") return void open.push(line + 1);
    const start = open.pop() ?? 1;
    if (isRecord(result) && !lines.has(result)) lines.set(result, start);
  };
  return { content: parseYaml(text, file, { schema, listener }), lines };
}

export function readFixtureFile(text: string, file: string): [table: string, WrittenRow[]][] {
  const name = displayPath(file);
  const { content, lines } = parse(text, file);
  if (!isRecord(content) || Object.keys(content).length === 0)
    throw new Failure(
      `${name} must map the names of tables to lists of rows, as in {"users": [{"email": "ada@example.test"}]}.`,
    );
  const tables = Object.entries(content).map(([table, rows]): [string, WrittenRow[]] => {
    if (!Array.isArray(rows) || !rows.every(isRecord))
      throw new Failure(
        `In ${name}, ${quote(table)} must be a list of rows, each a map of columns.`,
      );
    const read = (row: Record<string, unknown>): WrittenRow =>
      rowOf(
        Object.entries(row).map(([column, value]) => [column, cellOf(value)]),
        `the row at ${name}:${lines.get(row)}`,
      );
    return [table, rows.map(read)];
  });
  refuseSharedNames(tables.flatMap(([, rows]) => rows));
  return tables;
}
