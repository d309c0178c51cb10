import { childOf, type Json } from "../../json/value";
import { keysOfPointer, pointerTo, type Place } from "../place";
import { resourceOf } from "../resources";
import type { Draft } from "./drafts";

export interface Violation {
  /** A JSON Pointer from the value that was judged. */
  pointer: string;
  /** The keyword that is broken. */
  place: Place;
  /** Built on demand: most violations only rule out a branch of `anyOf`. */
  message(): string;
}

/** A compiled schema. */
export type Judge = (visit: Visit) => Violation[];

/** A keyword that we judge, as Ajv would round its numbers or could not follow it. */
export type OwnKeyword = (visit: Visit) => Violation[];

/** The properties that `required` does not ask for, since they do not belong in the message. */
export type Lifted = readonly string[];

/** What stays the same for a whole validation. */
export interface Validator {
  /** The draft of a schema that names none. */
  draft: Draft;
  judgeOf(schema: Place, lifted: Lifted): Judge;
}

export const below = (key: string | number, violation: Violation): Violation => ({
  ...violation,
  pointer: pointerTo(key) + violation.pointer,
});

/** One value on its way through the schemas. */
export class Visit {
  constructor(
    readonly validator: Validator,
    readonly value: Json,
    /** The value as Ajv sees it, with rounded numbers. */
    readonly data: unknown,
    /** The schema resources that have been entered, the outermost first. */
    readonly scope: readonly Place[] = [],
    /** The schemas that have been entered for this very value. */
    readonly trail: readonly Place[] = [],
  ) {}

  entering(schema: Place): Visit {
    const { validator, value, data, scope, trail } = this;
    const resource = resourceOf(schema);
    const wider = scope.includes(resource) ? scope : [...scope, resource];
    return new Visit(validator, value, data, wider, [...trail, schema]);
  }

  child(key: string | number): Visit {
    const value = childOf(this.value, String(key)) ?? null;
    const data = (this.data as Record<string | number, unknown>)[key];
    return new Visit(this.validator, value, data, this.scope);
  }

  /** The visit of the data that Ajv has reached. */
  at(pointer: string, data: unknown): Visit {
    if (pointer === "" && data === this.data) return this;
    // Only numbers are rounded. And under `propertyNames`, no pointer leads to the data.
    const isExact = data === null || typeof data === "string" || typeof data === "boolean";
    const value = isExact ? data : keysOfPointer(pointer).reduce(childOrNull, this.value);
    return new Visit(this.validator, value, data, this.scope);
  }

  against(schema: Place, lifted: Lifted = []): Violation[] {
    if (!this.trail.includes(schema))
      return this.validator.judgeOf(schema, lifted)(this.entering(schema));
    // In OpenAPI a parent lists its children, and each of them includes the parent.
    return this.validator.draft.openapi ? [] : failTooDeep(schema);
  }

  satisfies(schema: Place): boolean {
    return this.against(schema).length === 0;
  }
}

const childOrNull = (parent: Json, key: string): Json => childOf(parent, key) ?? null;

export const failTooDeep = (schema: Place): never =>
  schema.fail("the check went too deep. Does a $ref lead back to itself?");
