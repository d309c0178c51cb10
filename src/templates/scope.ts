import { randomUUID } from "node:crypto";
import { describeContents } from "../json/node-path";
import { childOf, isObject, type Json } from "../json/value";
import { didYouMean, quote } from "../text/words";
import { now } from "../util/clock";
import { callFunction, isFunction } from "./functions";
import type { Value } from "./value";

/** Everything that a placeholder can name. */
export interface Scope {
  variables: ReadonlyMap<string, Value>;
  env: Record<string, string | undefined>;
  /** The cells of the running example row, by column. */
  example?: ReadonlyMap<string, string>;
  /** The items of the sections around the placeholder, innermost first. */
  sections?: readonly Value[];
}

const GENERATED = new Map<string, () => Json>([
  ["$uuid", randomUUID],
  ["$timestamp", () => String(Math.floor(now() / 1000))],
  ["$now", () => new Date(now()).toISOString()],
]);

const EXAMPLE = "$example";

const asText = (json: Json | undefined): Value | undefined =>
  json === undefined ? undefined : { json, form: "text" };

/** The value that a path starts at, and the keys that are left. */
function startOf(
  path: string[],
  { variables, env, example, sections = [] }: Scope,
): [Value | undefined, string[]] {
  const [name, ...keys] = path;
  if (name === undefined) return [sections[0], []];
  if (name === EXAMPLE && !variables.has(name)) return [asText(example?.get(keys.join("."))), []];
  const section = sections.find(({ json }) => isObject(json) && json.has(name));
  if (section) return [section, path];
  const dotted = variables.get(path.join("."));
  if (dotted) return [dotted, []];
  return startOfName(name, keys, { variables, env });
}

function startOfName(
  name: string,
  keys: string[],
  { variables, env }: Scope,
): [Value | undefined, string[]] {
  const [envName, ...rest] = keys;
  if (name === "env" && envName !== undefined && !isObject(variables.get(name)?.json)) {
    return [asText(Object.hasOwn(env, envName) ? env[envName] : undefined), rest];
  }
  // Without arguments, a function says which it needs.
  if (isFunction(name) && !variables.has(name)) callFunction({ name, args: [] });
  return [variables.get(name) ?? asText(GENERATED.get(name)?.()), keys];
}

/** The value at a path, or why there is none. */
export function lookUp(path: string[], scope: Scope): Value | string {
  const [start, keys] = startOf(path, scope);
  if (!start) return explainUnknown(path, scope);
  let value = start;
  for (const [index, key] of keys.entries()) {
    const json = childOf(value.json, key);
    if (json === undefined) {
      const parent = path.slice(0, path.length - keys.length + index).join(".");
      const nearest = isObject(value.json) ? didYouMean(key, value.json.keys()) : "";
      return `The template names ${quote(path.join("."))}, but ${parent} has no ${quote(key)}: it ${describeContents(value.json)}.${nearest}`;
    }
    value = { json, form: "node" };
  }
  return value;
}

function explainUnknownColumn(column: string, example: Scope["example"]): string {
  if (!example)
    return `${EXAMPLE} works only in the steps of a Scenario Outline, and in the helpers that they run.`;
  const columns = [...example.keys()];
  if (column === "") return `Name a column, as in {{ ${EXAMPLE}.${columns[0]} }}.`;
  return `The example row has no column ${quote(column)}.${didYouMean(column, columns)}`;
}

function explainUnknown(
  [name = ".", ...keys]: string[],
  { variables, env, example, sections = [] }: Scope,
): string {
  const [key] = keys;
  if (name === EXAMPLE) return explainUnknownColumn(keys.join("."), example);
  if (name === "env" && key !== undefined)
    return `The environment variable ${quote(key)} is not set.${didYouMean(key, Object.keys(env))}`;
  const inSections = sections.flatMap(({ json }) => (isObject(json) ? [...json.keys()] : []));
  const nearest = didYouMean(
    name,
    name.startsWith("$") ? [...GENERATED.keys(), EXAMPLE] : [...variables.keys(), ...inSections],
  );
  return `The template variable ${quote(name)} is unknown.${nearest || " This scenario has no variables."} To keep the braces as text, write {{ '{{' }}.`;
}
