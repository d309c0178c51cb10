// A resource is a whole document, or a schema in it that has an id. References are relative to it.
import { pathToFileURL } from "node:url";
import { isContainer } from "../json/value";
import { memoize } from "../util/memoize";
import type { Place } from "./place";

export function idOf(place: Place): string | undefined {
  const id = place.text("$id") ?? place.text("id") ?? place.text("$self");
  if (id === undefined || !place.parent || !place.text("$ref")) return id;
  // Up to draft 7, nothing counts beside a $ref.
  return /draft-0/.test(place.root.text("$schema") ?? "") ? undefined : id;
}

const startsResource = (place: Place): boolean => !place.parent || /^[^#]/.test(idOf(place) ?? "");

const resources = new WeakMap<Place, Place>();

export function resourceOf(place: Place): Place {
  return memoize(resources, place, () =>
    startsResource(place) ? place : resourceOf(place.parent as Place),
  );
}

function join(reference: string, base: string): string {
  if (!URL.canParse(reference, base)) return reference;
  return new URL(reference, base).href.replace(/#$/, "");
}

/** The address of the resource that a place lies in. */
export function baseOf(place: Place): string {
  const resource = resourceOf(place);
  const outer = resource.parent ? baseOf(resource.parent) : pathToFileURL(place.document.file).href;
  return join(idOf(resource) ?? "", outer);
}

export const absoluteAddress = (address: string, holder: Place): string =>
  join(address, baseOf(holder));

function anchorsOf(place: Place): string[] {
  const inId = /^#(.+)/.exec(idOf(place) ?? "")?.[1];
  const anchors = [place.text("$anchor"), place.text("$dynamicAnchor"), inId];
  return anchors.filter((anchor) => anchor !== undefined);
}

const identified = new WeakMap<Place, Map<string, Place>>();

/** The schemas of a document that have an id or an anchor, by their absolute address. */
function idsIn(root: Place): Map<string, Place> {
  return memoize(identified, root, () => {
    const ids = new Map<string, Place>();
    const visit = (place: Place): void => {
      for (const anchor of anchorsOf(place)) ids.set(`${baseOf(place)}#${anchor}`, place);
      if (idOf(place) && startsResource(place)) ids.set(baseOf(place), place);
      for (const child of place.all()) if (isContainer(child.value)) visit(child);
    };
    visit(root);
    return ids;
  });
}

export const findResource = (root: Place, address: string): Place | undefined =>
  idsIn(root).get(address);

export const findAnchor = (resource: Place, name: string): Place | undefined =>
  idsIn(resource.root).get(`${baseOf(resource)}#${name}`);
