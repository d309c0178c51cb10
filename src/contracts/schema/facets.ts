// What can be said of a schema without a value.
import { memoize } from "../../util/memoize";
import type { Place } from "../place";
import { propertiesOf, targetOf } from "../references";
import type { Draft } from "./drafts";

function gather(schema: Place, keywords: string[], known: WeakMap<Place, Place[]>): Place[] {
  // Most schemas stand alone, and a large document has too many of them to remember.
  if (!schema.get("$ref") && !keywords.some((keyword) => schema.get(keyword))) return [schema];
  return memoize(known, schema, () => {
    const found = new Set([schema]);
    for (const place of found) {
      const target = targetOf(place);
      if (target) found.add(target);
      for (const member of keywords.flatMap((keyword) => place.allAt(keyword))) found.add(member);
    }
    return [...found];
  });
}

const included = new WeakMap<Place, Place[]>();
const combined = new WeakMap<Place, Place[]>();

/** The schema and all that it includes through `$ref` and `allOf`, the nearest first. */
export const includedBy = (schema: Place): Place[] => gather(schema, ["allOf"], included);

/** The same, with the branches of `anyOf` and `oneOf`. */
export const facetsOf = (schema: Place): Place[] =>
  gather(schema, ["allOf", "anyOf", "oneOf"], combined);

/** The properties that are `readOnly` in a request, or `writeOnly` in a response. */
export function excludedProperties(schema: Place, { openapi }: Draft): string[] {
  if (!openapi) return [];
  return includedBy(schema)
    .flatMap((place) => propertiesOf(place)?.all() ?? [])
    .filter((property) => facetsOf(property).some((facet) => facet.get(openapi.excluded) === true))
    .map(({ key }) => key);
}
