// Reading the objects and lists of a document, any of which may be a reference or be malformed.
import { Failure } from "../../errors/failure";
import { isEmptyContainer, isObject } from "../../json/value";
import type { Place } from "../place";
import { dereference } from "../references";

export function asObject(place: Place): Place {
  const target = dereference(place);
  // PHP writes an empty object as [].
  if (isObject(target.value) || isEmptyContainer(target.value)) return target;
  return target.fail("this must be an object");
}

export const membersOf = (place: Place | undefined): Place[] =>
  place ? asObject(place).all() : [];

/** The members, without extensions such as `x-internal`. */
export const standardMembersOf = (place: Place | undefined): Place[] =>
  membersOf(place).filter(({ key }) => !key.startsWith("x-"));

export function itemsOf(place: Place | undefined): Place[] {
  if (!place) return [];
  return Array.isArray(place.value) ? place.all() : place.fail("this must be a list");
}

export const isSwagger = (document: Place): boolean => document.get("swagger") !== undefined;

/** From 3.1 on, schemas are JSON Schema, and `paths` and `responses` may be left out. */
export const isModern = (document: Place): boolean =>
  /^3\.[12]/.test(String(document.get("openapi")));

/** What `read` gives. If it meets a flaw, that is added to `flaws`. */
export function attempt<Value>(read: () => Value, flaws: string[] = []): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    flaws.push(error.message);
    return undefined;
  }
}
