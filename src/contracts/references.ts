import { DocumentFlaw } from "../errors/document-flaw";
import { percentDecode } from "../http/url";
import { quote } from "../text/words";
import { memoize } from "../util/memoize";
import { keysOfPointer, type Place } from "./place";
import { findReferencedFile } from "./referenced-files";
import { absoluteAddress, findAnchor, findResource, resourceOf } from "./resources";

const addressed = new WeakMap<Place, Map<string, Place>>();

/** Where the fragment of a reference is looked for. */
function startsOf(holder: Place, address: string): Place[] {
  const resource = resourceOf(holder);
  // Schemas that were pasted into a larger document keep an id, and point from its root.
  if (address === "") return [resource, holder.root];
  const known = memoize(addressed, resource, () => new Map());
  const find = (): Place =>
    findResource(holder.root, absoluteAddress(address, holder)) ??
    findReferencedFile(holder, address);
  return [memoize(known, address, find)];
}

function findFragment(start: Place, fragment: string): Place | undefined {
  if (fragment !== "" && !fragment.startsWith("/")) return findAnchor(start, fragment);
  return keysOfPointer(fragment).reduce<Place | undefined>((place, key) => place?.at(key), start);
}

/** What a reference that is written in `holder` points to. */
export function resolveReference(holder: Place, reference: string): Place {
  const [address = "", encoded = ""] = reference.split(/#(.*)/s);
  const fragment = percentDecode(encoded).toString();
  for (const start of startsOf(holder, address)) {
    const target = findFragment(start, fragment);
    if (target) return target;
  }
  return holder.fail(`the $ref ${quote(reference)} points to nothing`);
}

const targets = new WeakMap<Place, Place>();

/** What the `$ref` of `holder` points to. */
export function followReference(holder: Place): Place {
  return memoize(targets, holder, () =>
    resolveReference(holder, holder.text("$ref") ?? holder.fail("$ref must be a string")),
  );
}

/** For a look around a schema. A broken reference is reported by the check that needs it. */
export function targetOf(holder: Place): Place | undefined {
  if (holder.text("$ref") === undefined) return undefined;
  try {
    return followReference(holder);
  } catch (error) {
    if (error instanceof DocumentFlaw) return undefined;
    throw error;
  }
}

/**
 * A schema's `properties`. Bundlers let a reference stand for all of them, and documents use that.
 */
export function propertiesOf(schema: Place): Place | undefined {
  const properties = schema.at("properties");
  return properties && (targetOf(properties) ?? properties);
}

/** The place itself, or the end of its chain of references. */
export function dereference(place: Place): Place {
  const seen = new Set<Place>();
  for (; place.get("$ref") !== undefined; place = followReference(place)) {
    if (seen.has(place)) place.fail("its $ref leads back to itself");
    seen.add(place);
  }
  return place;
}

/**
 * What a `$dynamicRef` or `$recursiveRef` points to. `scope` has the schema resources that the
 * validation has entered, the outermost first.
 */
export function followDynamicReference(keyword: Place, scope: readonly Place[]): Place {
  const reference = String(keyword.value);
  const initial = resolveReference(keyword.parent as Place, reference);
  if (keyword.key === "$recursiveRef") {
    const isAnchored = (place: Place): boolean => place.get("$recursiveAnchor") === true;
    return isAnchored(initial) ? (scope.find(isAnchored) ?? initial) : initial;
  }
  const [, name = ""] = reference.split("#");
  const isAnchored = (place: Place | undefined): boolean => place?.text("$dynamicAnchor") === name;
  if (!isAnchored(initial)) return initial;
  return scope.map((resource) => findAnchor(resource, name)).find(isAnchored) ?? initial;
}
