import type { ErrorObject, ValidateFunction } from "ajv";
import type { Difference } from "../../assertions/verdict";
import { childPath, describeContents } from "../../json/node-path";
import { toApproximate } from "../../json/plain";
import { showJson } from "../../json/print";
import { childOf, type Json } from "../../json/value";
import { lazy, memoize } from "../../util/memoize";
import { keysOfPointer, type Place } from "../place";
import { createAjv, exactAt, type Validation } from "./ajv";
import { draftOf, type Draft } from "./drafts";
import type { ExactKeyword } from "./exact-keywords";
import { writtenPattern } from "./patterns";
import { origins, translateSchema, type AjvSchema } from "./translate";

interface Entry {
  translated: AjvSchema | boolean;
  validate?: ValidateFunction;
}

const ajv = lazy(createAjv);
const entries = new Map<Draft, WeakMap<Place, Entry>>();
const entriesOf = (draft: Draft): WeakMap<Place, Entry> =>
  memoize(entries, draft, () => new WeakMap());

/**
 * Reads a schema and all that it refers to, so that a fault in any of them shows whatever the data.
 * Nothing is compiled yet.
 */
export function prepareSchema(schema: Place, fallback: Draft): void {
  const added = new Map<Place, Entry>();
  const known = entriesOf(fallback);
  const waiting = [schema];
  for (let place = waiting.pop(); place; place = waiting.pop()) {
    if (known.has(place) || added.has(place)) continue;
    const { translated, references } = translateSchema(place, draftOf(place, fallback));
    added.set(place, { translated });
    waiting.push(...references);
  }
  added.forEach((entry, place) => known.set(place, entry));
}

function errorsOf(schema: Place, draft: Draft, value: Json, data: unknown): ErrorObject[] {
  const entry = entriesOf(draft).get(schema) as Entry;
  entry.validate ??= ajv().compile(entry.translated);
  const validation: Validation = {
    value,
    holdsAt: (target, ...node) => errorsOf(target, draft, ...node).length === 0,
  };
  return entry.validate.call(validation, data) ? [] : (entry.validate.errors ?? []);
}

function pathOf(base: string, root: Json, instancePath: string): string {
  let node: Json | undefined = root;
  return keysOfPointer(instancePath).reduce((path, key) => {
    const inList = Array.isArray(node);
    node = childOf(node, key);
    return childPath(path, inList ? Number(key) : key);
  }, base);
}

/** What is wrong, and the key below the error's own path that it is about. */
function describe(
  { keyword, params, message }: ErrorObject,
  value: Json,
): [message: string, key?: string] {
  const { missingProperty, additionalProperty, unevaluatedProperty, type, pattern } =
    params as Record<string, string | undefined>;
  if (missingProperty !== undefined)
    return [`missing (${describeContents(value)})`, missingProperty];
  const extra = additionalProperty ?? unevaluatedProperty;
  if (extra !== undefined) return ["is not in the schema, which allows no other keys", extra];
  if (keyword === "type")
    return [`expected ${[type].flat().join(" or ")}, received ${showJson(value)}`];
  if (keyword === "pattern")
    return [`expected to match ${writtenPattern(pattern ?? "")}, received ${showJson(value)}`];
  if (keyword === "false schema") return ["is not allowed here"];
  return [`${message?.replace("NOT", "not")}, received ${showJson(value)}`];
}

function explain(
  schema: Place,
  draft: Draft,
  root: Json,
  data: unknown,
  base: string,
): Difference[] {
  return errorsOf(schema, draft, root, data).flatMap((error): Difference[] => {
    // The errors of the branch say more than "must match then".
    if (error.keyword === "if") return [];
    const value = exactAt(root, error.instancePath, error.data);
    const path = pathOf(base, root, error.instancePath);
    if (error.keyword === "refersTo")
      return explain((error.schema as () => Place)(), draft, value, error.data, path);
    if (error.keyword === "exact") {
      return (error.schema as ExactKeyword[]).flatMap((keyword) => {
        const problem = keyword.problemWith(value);
        return problem ? [{ path, message: `${problem}\nsee ${keyword.place.toString()}` }] : [];
      });
    }
    const [message, key] = describe(error, value);
    const origin =
      (typeof error.parentSchema === "object" && origins.get(error.parentSchema)) || schema;
    return [
      {
        path: key === undefined ? path : childPath(path, key),
        message: `${message}\nsee ${(origin.at(error.keyword) ?? origin).toString()}`,
      },
    ];
  });
}

/**
 * Every place where the value breaks the schema. `fallback` is the draft of a schema that names
 * none.
 */
export function findViolations(
  schema: Place,
  fallback: Draft,
  value: Json,
  path = "",
): Difference[] {
  prepareSchema(schema, fallback);
  try {
    return explain(schema, fallback, value, toApproximate(value), path);
  } catch (error) {
    if (error instanceof RangeError)
      schema.fail("the check went too deep. Does a $ref lead back to itself?");
    throw error;
  }
}
