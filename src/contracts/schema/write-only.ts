// A leak is looked for after the validation. As a rule within it, it would only rule out one branch
// of `anyOf`, and a laxer branch would let the secret through.
import { DocumentFlaw } from "../../errors/document-flaw";
import { isContainer } from "../../json/value";
import { memoize } from "../../util/memoize";
import type { Place } from "../place";
import { targetOf } from "../references";
import { branchesOf, keysOf, schemasForMember } from "./applicators";
import { discriminatorOf } from "./discriminator";
import type { Draft } from "./drafts";
import { Keywords } from "./keywords";
import { below, type Violation, type Visit } from "./visit";

const isWriteOnly = (schema: Place): boolean => schema.get("writeOnly") === true;

function childrenChosenBy(schema: Place, draft: Draft): Place[] {
  try {
    return [...(discriminatorOf(schema, draft)?.schemas.values() ?? [])];
  } catch (error) {
    // It is a flaw, or a property that happens to be named "discriminator".
    if (error instanceof DocumentFlaw) return [];
    throw error;
  }
}

function reachesWriteOnly(schema: Place, draft: Draft): boolean {
  const reached = new Set([schema]);
  for (const place of reached) {
    if (isWriteOnly(place) || place.text("$dynamicRef")) return true;
    const next = [...place.all(), ...childrenChosenBy(place, draft), targetOf(place)];
    for (const other of next) if (other && isContainer(other.value)) reached.add(other);
  }
  return false;
}

function leaksIn(schema: Place, outer: Visit): Violation[] {
  if (outer.trail.includes(schema)) return [];
  const visit = outer.entering(schema);
  const keywords = new Keywords(schema, visit.validator.draft);
  const message = (): string => "is writeOnly, so no response may hold it";
  const inMembers = keysOf(visit.value).flatMap((key) =>
    schemasForMember(keywords, key)
      .flatMap((member) => leaksIn(member, visit.child(key)))
      .map((leak) => below(key, leak)),
  );
  const inBranches = branchesOf(keywords, visit).flatMap((branch) => {
    const leaks = leaksIn(branch.schema, visit);
    return leaks.length > 0 && branch.applies() ? leaks : [];
  });
  const own = isWriteOnly(schema) ? [{ pointer: "", place: schema, message }] : [];
  return [...own, ...inMembers, ...inBranches];
}

const mayLeak = new WeakMap<Place, boolean>();

/** The members of a response's value, at any depth, that a `writeOnly` schema describes. */
export function findLeaks(schema: Place, visit: Visit): Violation[] {
  const { draft } = visit.validator;
  if (draft.openapi?.excluded !== "writeOnly") return [];
  if (!memoize(mayLeak, schema, () => reachesWriteOnly(schema, draft))) return [];
  const byPointer = new Map(leaksIn(schema, visit).map((leak) => [leak.pointer, leak]));
  // The flag is about properties, and means nothing on a whole body.
  byPointer.delete("");
  return [...byPointer.values()];
}
