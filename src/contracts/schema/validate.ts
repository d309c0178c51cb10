import type { Difference } from "../../assertions/verdict";
import { DocumentFlaw } from "../../errors/document-flaw";
import { childPath } from "../../json/node-path";
import { toApproximate } from "../../json/plain";
import { childOf, type Json } from "../../json/value";
import { memoize } from "../../util/memoize";
import { keysOfPointer, type Place } from "../place";
import { compile } from "./ajv";
import { draftOf, withoutFormats, type Draft } from "./drafts";
import { TranslatedSchema } from "./translate";
import {
  failTooDeep,
  Visit,
  type Judge,
  type Lifted,
  type Validator,
  type Violation,
} from "./visit";
import { findLeaks } from "./write-only";

const translations = new WeakMap<Draft, WeakMap<Place, Map<string, TranslatedSchema>>>();
const compiled = new WeakMap<TranslatedSchema, Judge>();

function translate(schema: Place, fallback: Draft, lifted: Lifted = []): TranslatedSchema {
  const byPlace = memoize(translations, fallback, () => new WeakMap());
  const byLifted = memoize(byPlace, schema, () => new Map());
  const key = lifted.length === 0 ? "" : JSON.stringify(lifted);
  return memoize(
    byLifted,
    key,
    () => new TranslatedSchema(schema, draftOf(schema, fallback), lifted),
  );
}

function validatorFor(draft: Draft): Validator {
  return {
    draft,
    judgeOf(schema, lifted) {
      const translated = translate(schema, draft, lifted);
      return memoize(compiled, translated, () => compile(translated.forAjv, schema));
    },
  };
}

/**
 * Schemas and all that they refer to, each with its flaws. The translations are not kept: a run
 * needs few of a large document's.
 */
export function survey(schemas: Place[], fallback: Draft): Map<Place, string[]> {
  const reached = new Map<Place, string[]>(schemas.map((schema) => [schema, []]));
  for (const [schema, found] of reached) {
    const { references, flaws } = new TranslatedSchema(schema, draftOf(schema, fallback), []);
    found.push(...flaws);
    for (const target of references) if (!reached.has(target)) reached.set(target, []);
  }
  return reached;
}

export const flawsIn = (schemas: Place[], fallback: Draft): string[] =>
  [...survey(schemas, fallback).values()].flat();

const firstFlaws = new WeakMap<TranslatedSchema, string | undefined>();

/** A flaw in a JSON Schema shows whatever the data. One in an OpenAPI document must be reached. */
export function refuseFlawed(schema: Place, fallback: Draft): void {
  if (fallback.openapi) return;
  const flaw = memoize(
    firstFlaws,
    translate(schema, fallback),
    () => flawsIn([schema], fallback)[0],
  );
  if (flaw) throw new DocumentFlaw(flaw);
}

/** The keys and list positions that a pointer leads through. */
function stepsOf(root: Json, pointer: string): (string | number)[] {
  let node: Json | undefined = root;
  return keysOfPointer(pointer).map((key) => {
    const isInList = Array.isArray(node);
    node = childOf(node, key);
    return isInList ? Number(key) : key;
  });
}

const propertyNames = new WeakMap<Place, Set<string>>();

/** The names under any `properties` of a schema, or of one that it refers to. */
function propertiesOf(schema: Place, draft: Draft): Set<string> {
  return memoize(propertyNames, schema, () => {
    const places = new Set(survey([schema], draft).keys());
    for (const place of places) for (const child of place.all()) places.add(child);
    const properties = [...places].filter(({ parent }) => parent?.key === "properties");
    return new Set(properties.map(({ key }) => key));
  });
}

/** Puts `*` for each key of a map. A last key that is itself missing or not allowed stays. */
function withoutMapKeys(steps: (string | number)[], broken: Place, properties: Set<string>) {
  const isAboutKey = broken.value === false || /required|dependencies/i.test(broken.key);
  return steps.map((step, index) => {
    const isFixed = typeof step === "number" || properties.has(step);
    return isFixed || (isAboutKey && index === steps.length - 1) ? step : "*";
  });
}

function violationsOf(schema: Place, draft: Draft, value: Json): Violation[] {
  const visitAs = (each: Draft): Visit =>
    new Visit(validatorFor(each), value, toApproximate(value));
  try {
    const violations = visitAs(draft).against(schema);
    // A wrong format may be only a warning, so it must not rule out the branch that has the secret.
    const leaks = draft.openapi ? findLeaks(schema, visitAs(withoutFormats(draft))) : [];
    // Any other message about a secret would show it.
    const leaked = new Set(leaks.map(({ pointer }) => pointer));
    return [...leaks, ...violations.filter(({ pointer }) => !leaked.has(pointer))];
  } catch (error) {
    if (error instanceof RangeError) failTooDeep(schema);
    throw error;
  }
}

export interface SchemaDifference extends Difference {
  /** The keyword that is broken. */
  place: Place;
  /** The path with `*` for the keys of maps, which may differ from run to run. */
  stablePath(): string;
}

/**
 * Every place where the value breaks the schema. `fallback` is the draft of a schema that names
 * none, and `base` is what messages call the value.
 */
export function findViolations(
  schema: Place,
  fallback: Draft,
  value: Json,
  base = "",
): SchemaDifference[] {
  refuseFlawed(schema, fallback);
  const differences = new Map<string, SchemaDifference>();
  for (const violation of violationsOf(schema, fallback, value)) {
    const { place, pointer } = violation;
    const steps = stepsOf(value, pointer);
    const path = steps.reduce(childPath, base);
    const message = `${violation.message()}\nsee ${place.toString()}`;
    const stablePath = (): string =>
      withoutMapKeys(steps, place, propertiesOf(schema, fallback)).reduce(childPath, base);
    // A parent's rule is met again through its child.
    differences.set(`${path}\n${message}`, { path, message, place, stablePath });
  }
  return [...differences.values()];
}
