// Ajv's own unevaluatedProperties and unevaluatedItems pass some invalid values, and cannot see
// through our references.
import { isObject } from "../../json/value";
import type { Place } from "../place";
import { branchesOf, keysOf, schemasForMember } from "./applicators";
import { draftOf } from "./drafts";
import { Keywords, SCHEMA, type Translation } from "./keywords";
import { below, type OwnKeyword, type Violation, type Visit } from "./visit";

type Key = string | number;

const keywordFor = ({ value }: Visit): string =>
  isObject(value) ? "unevaluatedProperties" : "unevaluatedItems";

function isContained(keywords: Keywords, visit: Visit, key: Key): boolean {
  const contains = keywords.read("contains", SCHEMA, 2020);
  return typeof key === "number" && contains !== undefined && visit.child(key).satisfies(contains);
}

/** Those of `keys` that neither the schema nor any branch that applies has a schema for. */
function unevaluatedBy(keywords: Keywords, visit: Visit, keys: Key[]): Key[] {
  let left = keys.filter(
    (key) => schemasForMember(keywords, key).length === 0 && !isContained(keywords, visit, key),
  );
  for (const { schema, applies } of branchesOf(keywords, visit)) {
    if (left.length === 0 || visit.trail.includes(schema) || !applies()) continue;
    const inner = new Keywords(schema, draftOf(schema, visit.validator.draft));
    if (inner.read(keywordFor(visit), SCHEMA, 2019)) return [];
    left = unevaluatedBy(inner, visit.entering(schema), left);
  }
  return left;
}

function judgeRest(rest: Place, visit: Visit, key: Key): Violation[] {
  if (rest.value !== false || typeof key === "number") return visit.child(key).against(rest);
  const message = (): string => "is not in the schema, which allows no other keys";
  return [{ pointer: "", place: rest, message }];
}

export function unevaluatedKeywords({ keywords, apart }: Translation): OwnKeyword[] {
  return ["unevaluatedProperties", "unevaluatedItems"].flatMap((keyword): OwnKeyword[] => {
    const rest = keywords.read(keyword, SCHEMA, 2019);
    if (!rest) return [];
    // For its flaws and references.
    apart(rest);
    const judge: OwnKeyword = (visit) => {
      if (keywordFor(visit) !== keyword) return [];
      return unevaluatedBy(keywords, visit, keysOf(visit.value)).flatMap((key) =>
        judgeRest(rest, visit, key).map((violation) => below(key, violation)),
      );
    };
    return [judge];
  });
}
