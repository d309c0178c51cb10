// Which subschemas apply to a value and to its members. Ajv gives verdicts, and does not tell this.
import { isObject, type Json } from "../../json/value";
import type { Place } from "../place";
import { followDynamicReference, followReference } from "../references";
import { chooseSchema, discriminatorOf } from "./discriminator";
import { isSchema, OBJECT, SCHEMA, SCHEMAS, type Keywords } from "./keywords";
import { compilePattern, markPattern } from "./patterns";
import type { Visit } from "./visit";

/** A subschema for the same value. Asking whether it applies may take a validation. */
export interface Branch {
  schema: Place;
  applies(): boolean;
}

const always = (schema: Place): Branch => ({ schema, applies: () => true });

/** Up to draft 7, nothing counts beside a `$ref`. */
export const isBareReference = ({ schema, draft }: Keywords): boolean =>
  draft.ignoresRefSiblings === true && schema.text("$ref") !== undefined;

function alternatives(keywords: Keywords, visit: Visit): Branch[] {
  const discriminator = discriminatorOf(keywords.schema, keywords.draft);
  if (discriminator && isObject(visit.value)) {
    const chosen = chooseSchema(discriminator, visit.value);
    return chosen ? [always(chosen)] : [];
  }
  return ["anyOf", "oneOf"]
    .flatMap((keyword) => keywords.members(keyword, SCHEMAS))
    .map((schema) => ({ schema, applies: () => visit.satisfies(schema) }));
}

function conditions(keywords: Keywords, visit: Visit): Branch[] {
  const condition = keywords.read("if", SCHEMA, 7);
  if (!condition) return [];
  return ["if", "then", "else"].flatMap((keyword) => {
    const schema = keywords.read(keyword, SCHEMA);
    const applies = (): boolean => visit.satisfies(condition) === (keyword !== "else");
    return schema ? [{ schema, applies }] : [];
  });
}

export function branchesOf(keywords: Keywords, visit: Visit): Branch[] {
  const { schema } = keywords;
  const { value, scope } = visit;
  const referenced = schema.text("$ref") === undefined ? [] : [always(followReference(schema))];
  if (isBareReference(keywords)) return referenced;
  const dynamic = keywords.dynamicReference();
  const dependent = keywords
    .dependencies()
    .filter((place) => isSchema(place.value) && isObject(value) && value.has(place.key));
  return [
    ...referenced,
    ...(dynamic ? [always(followDynamicReference(dynamic, scope))] : []),
    ...[...keywords.allOf(), ...dependent].map(always),
    ...alternatives(keywords, visit),
    ...conditions(keywords, visit),
  ];
}

function schemasForProperty(keywords: Keywords, name: string): Place[] {
  const declared = keywords.properties()?.at(name);
  const matching = keywords
    .members("patternProperties", OBJECT)
    .filter((place) => compilePattern(markPattern(place.key, place, keywords.draft)).test(name));
  const found = declared ? [declared, ...matching] : matching;
  const additional = keywords.read("additionalProperties", SCHEMA);
  return found.length === 0 && additional ? [additional] : found;
}

/** The schemas that one schema itself has for a key of an object or a position of a list. */
export function schemasForMember(keywords: Keywords, key: string | number): Place[] {
  if (isBareReference(keywords)) return [];
  if (typeof key === "string") return schemasForProperty(keywords, key);
  const { tuple, rest } = keywords.items();
  const schema = tuple[key] ?? rest;
  return schema ? [schema] : [];
}

export function keysOf(value: Json): (string | number)[] {
  return isObject(value) || Array.isArray(value) ? [...value.keys()] : [];
}
