// What can be said of a schema without a value.
import { memoize } from "../../util/memoize";
import type { Place } from "../place";
import { propertiesOf, targetOf } from "../references";
import type { Draft } from "./drafts";

function gather(schema: Place, keywords: string[]): Place[] {
  const found = new Set([schema]);
  for (const place of found) {
    const target = targetOf(place);
    if (target) found.add(target);
    for (const member of keywords.flatMap((keyword) => place.allAt(keyword))) found.add(member);
  }
  return [...found];
}

const included = new WeakMap<Place, Place[]>();
const combined = new WeakMap<Place, Place[]>();

/** The schema and all that it includes through `$ref` and `allOf`, the nearest first. */
export const includedBy = (schema: Place): Place[] =>
  memoize(included, schema, () => gather(schema, ["allOf"]));

/** The same, with the branches of `anyOf` and `oneOf`. */
export function facetsOf(schema: Place | undefined): Place[] {
  if (!schema) return [];
  return memoize(combined, schema, () => gather(schema, ["allOf", "anyOf", "oneOf"]));
}

/** The properties that are `readOnly` in a request, or `writeOnly` in a response. */
export function excludedProperties(schema: Place, { openapi }: Draft): string[] {
  if (!openapi) return [];
  return includedBy(schema)
    .flatMap((place) => propertiesOf(place)?.all() ?? [])
    .filter((property) => facetsOf(property).some((facet) => facet.get(openapi.excluded) === true))
    .map(({ key }) => key);
}
