import { showJson } from "../../json/print";
import { isContainer, isEmptyContainer, isNumber, isObject, type Json } from "../../json/value";
import type { Place } from "../place";
import { propertiesOf } from "../references";
import type { Draft } from "./drafts";
import type { OwnKeyword } from "./visit";

/** What the value of a keyword must be: in words, and as a test. */
export type Shape = readonly [wanted: string, fits: (value: Json) => boolean];

export const isSchema = (value: Json): boolean => isObject(value) || typeof value === "boolean";

export const STRING: Shape = ["a string", (value) => typeof value === "string"];
export const NUMBER: Shape = ["a number", isNumber];
export const OBJECT: Shape = ["an object", isObject];
export const SCHEMA: Shape = ["a schema", isSchema];
export const SCHEMAS: Shape = ["a list of schemas", Array.isArray];
export const ONE_OR_MORE_SCHEMAS: Shape = [
  "a schema or a list of schemas",
  (value) => isSchema(value) || isContainer(value),
];

/** The keywords of one schema, as its draft sees them. */
export class Keywords {
  constructor(
    readonly schema: Place,
    readonly draft: Draft,
  ) {}

  /** The keyword, if it is there and the draft is `since` or later. A malformed one is a flaw. */
  read(keyword: string, [wanted, fits]: Shape, since = 4): Place | undefined {
    const place = since <= this.draft.version ? this.schema.at(keyword) : undefined;
    if (!place || fits(place.value)) return place;
    // PHP writes an empty object as [].
    if (this.draft.asBehatch || isEmptyContainer(place.value)) return undefined;
    return place.fail(`${keyword} must be ${wanted}, and is ${showJson(place.value)}`);
  }

  members(keyword: string, shape: Shape, since = 4): Place[] {
    return this.read(keyword, shape, since)?.all() ?? [];
  }

  properties(): Place | undefined {
    const written = this.read("properties", OBJECT);
    return written && this.draft.openapi ? propertiesOf(this.schema) : written;
  }

  /** The schemas for the first items of a list, and the one for the rest. */
  items(): { tuple: Place[]; rest?: Place } {
    const items = this.read("items", ONE_OR_MORE_SCHEMAS);
    if (items && Array.isArray(items.value))
      return { tuple: items.all(), rest: this.read("additionalItems", SCHEMA) };
    return { tuple: this.members("prefixItems", SCHEMAS, 2020), rest: items };
  }

  dynamicReference(): Place | undefined {
    return this.read("$dynamicRef", STRING, 2019) ?? this.read("$recursiveRef", STRING, 2019);
  }

  /** The members of `allOf`, and of draft 3's `extends`. */
  allOf(): Place[] {
    const members = this.members("allOf", SCHEMAS);
    const extended = this.draft.draft3 && this.read("extends", ONE_OR_MORE_SCHEMAS);
    if (!extended) return members;
    return [...members, ...(isObject(extended.value) ? [extended] : extended.all())];
  }

  /** What each key asks for when it is there: a schema, or other keys. */
  dependencies(): Place[] {
    return [
      ...this.members("dependencies", OBJECT),
      ...this.members("dependentRequired", OBJECT, 2019),
      ...this.members("dependentSchemas", OBJECT, 2019),
    ];
  }
}

/** Where a translated schema was written. Ajv does not see a symbol. */
export const ORIGIN = Symbol("origin");

/** A schema for Ajv's 2020-12 validator, with one more keyword for all of ours. */
export interface AjvSchema {
  [keyword: string]: unknown;
  own?: OwnKeyword[];
  [ORIGIN]?: Place;
}

export function writtenAt(place: Place, schema: AjvSchema): AjvSchema {
  schema[ORIGIN] = place;
  return schema;
}

/** The translation of one schema, as it is filled in. */
export interface Translation {
  keywords: Keywords;
  output: AjvSchema;
  allOf: unknown[];
  own: OwnKeyword[];
  /** Translates a schema for a member of the value, or one whose verdict is only a condition. */
  apart(place: Place): AjvSchema | boolean;
  /** Translates a schema that describes the same value. */
  inPlace(place: Place): AjvSchema | boolean;
}
