// In a URL, a header or a form everything is text. The schema says what the text stands for.
import { decodeForm, type Field } from "../../http/form";
import { tryParseJson } from "../../json/parse";
import { isObject, numberFrom, type Json, type JsonObject } from "../../json/value";
import { memoize } from "../../util/memoize";
import type { Place } from "../place";
import type { Expectation } from "./expectation";
import type { Layout } from "./model";
import { layoutOf } from "./read-messages";

const SEPARATORS: Record<string, string> = {
  ssv: " ",
  tsv: "\t",
  pipes: "|",
  spaceDelimited: " ",
  pipeDelimited: "|",
};
const EXPLODED: Layout = { style: "form", explode: true };

export const formFields = (text: string): Field[] =>
  decodeForm(text).map(([name, value]) => [name.toString(), value.toString()]);

export function splitPair(text: string): Field {
  const [name = "", value = ""] = text.split(/=(.*)/s);
  return [name, value];
}

/** What a string stands for under each type but `string`, if it can stand for anything. */
const READERS = Object.entries<(text: string) => Json | undefined>({
  number: (text) => (/^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text) ? numberFrom(text) : undefined),
  boolean: (text) => (/^(true|false)$/.test(text) ? text === "true" : undefined),
  null: (text) => (/^(null)?$/.test(text) ? null : undefined),
  object(text) {
    const json = tryParseJson(text);
    return isObject(json) ? json : undefined;
  },
});

export function readText(text: string, expected: Expectation): Json {
  const { types } = expected;
  const readings = READERS.filter(([type]) => types.has(type))
    .map(([, read]) => read(text))
    .filter((reading) => reading !== undefined);
  if (readings.length === 0) return text;
  return expected.best(types.has("string") ? [...readings, text] : readings) ?? null;
}

const readItems = (texts: string[], expected: Expectation): Json[] =>
  texts.map((text, index) => readText(text, expected.member(index)));

/** `a=1,b=2` when exploded, and otherwise `a,1,b,2`. */
function pairsIn(words: string[]): Field[] {
  if (words.every((word) => word.includes("="))) return words.map(splitPair);
  return words.flatMap((word, index): Field[] =>
    index % 2 === 0 ? [[word, words[index + 1] ?? ""]] : [],
  );
}

/** What parts the words of one string. Without it, each word is a field of its own. */
function separatorOf({ style, explode }: Layout): string | undefined {
  if (style === "simple") return ",";
  if (style === "label") return explode ? "." : ",";
  return explode ? undefined : (SEPARATORS[style] ?? ",");
}

/** The ways to read the strings that stand under one name. */
function plainReadings(texts: string[], layout: Layout, expected: Expectation): Json[] {
  const separator = separatorOf(layout);
  const words = separator
    ? texts.flatMap((text) => text.split(separator)).map((word) => word.trim())
    : texts;
  const readings: Json[] = [];
  if (expected.types.has("array")) {
    readings.push(readItems(words, expected));
    if (texts.join() === "") readings.push([]);
    if (expected.isOnly("array")) return [...readings, ...nullReading(texts, expected)];
  }
  // Servers differ on which of a repeated name they take, so each must fit.
  const scalars = texts.map((text) => readText(text, expected));
  const misfit = scalars.slice(0, -1).find((scalar) => expected.misfits(scalar) > 0);
  const scalar = misfit ?? scalars.at(-1) ?? null;
  if (separator && expected.types.has("object") && !isObject(scalar))
    readings.push(readFields(pairsIn(words), expected));
  return [...readings, scalar];
}

const nullReading = (texts: string[], { types }: Expectation): Json[] =>
  types.has("null") && /^(null)?$/.test(texts.join()) ? [null] : [];

/** The ways to read `name[key]`, `name[0]` and `name[]`. The fields have lost their `name`. */
function bracketReadings(fields: Field[], expected: Expectation): Json[] {
  const { types } = expected;
  const readings: Json[] = [];
  if (types.has("array") && fields.every(([key]) => /^\d*(\[|$)/.test(key))) {
    const numbered = fields.map(([key, text], index): Field => [key || `item ${index}`, text]);
    const items = [...groupByName(numbered, () => false)].map(([name, group], index) =>
      readNamed(group, name, EXPLODED, expected.member(index)),
    );
    readings.push(items.map((item) => item ?? null));
  }
  if (types.has("object") || types.size === 0) readings.push(readFields(fields, expected));
  return readings;
}

/** The value of the fields that have a name, with or without brackets after it. */
export function readNamed(
  fields: Field[],
  name: string,
  layout: Layout,
  expected: Expectation,
): Json | undefined {
  const texts = fields.filter(([key]) => key === name).map(([, text]) => text);
  if (texts.length > 0) return expected.best(plainReadings(texts, layout, expected));
  const nested = fields
    .filter(([key]) => key.startsWith(`${name}[`))
    .map(([key, text]): Field => [key.slice(name.length).replace(/^\[([^\]]*)\]/, "$1"), text]);
  return nested.length > 0 ? expected.best(bracketReadings(nested, expected)) : undefined;
}

export const withoutBrackets = (key: string): string => key.replace(/(?<!^)\[.*\]$/s, "");

function groupByName(fields: Field[], isWhole: (key: string) => boolean): Map<string, Field[]> {
  const groups = new Map<string, Field[]>();
  for (const field of fields) {
    const [key] = field;
    memoize(groups, isWhole(key) ? key : withoutBrackets(key), () => []).push(field);
  }
  return groups;
}

/** Fields as the object that a schema describes. `encoding` has the layouts of a form's fields. */
export function readFields(fields: Field[], expected: Expectation, encoding?: Place): JsonObject {
  const object: JsonObject = new Map();
  for (const [name, group] of groupByName(fields, (key) => expected.declares(key))) {
    const layout = layoutOf(encoding?.at(name), "form");
    const value = readNamed(group, name, layout, expected.member(name));
    if (value !== undefined) object.set(name, value);
    else for (const [key, text] of group) object.set(key, text);
  }
  return object;
}

/** A form, in which a list may also be one field that holds JSON. */
export function readForm(fields: Field[], expected: Expectation, encoding?: Place): JsonObject {
  const form = readFields(fields, expected, encoding);
  for (const [name, text] of fields) {
    const json = text.startsWith("[") ? tryParseJson(text) : undefined;
    const read = form.get(name);
    if (Array.isArray(json) && Array.isArray(read) && read.length === 1)
      form.set(name, expected.member(name).best([read, json]) ?? read);
  }
  return form;
}
