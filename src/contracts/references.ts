import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { messageOf } from "../errors/failure";
import { percentDecode } from "../http/url";
import { isContainer } from "../json/value";
import { quote } from "../text/words";
import { memoize } from "../util/memoize";
import { keysOfPointer, loadDocument, type Place } from "./place";

const idOf = (place: Place): string | undefined => place.text("$id") ?? place.text("id");
const startsResource = (place: Place): boolean => !place.parent || /^[^#]/.test(idOf(place) ?? "");
const resourceOf = (place: Place): Place =>
  startsResource(place) ? place : resourceOf(place.parent as Place);
const join = (reference: string, base: string): string =>
  URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#$/, "") : reference;

function baseOf(place: Place): string {
  const resource = resourceOf(place);
  return join(
    idOf(resource) ?? "",
    resource.parent ? baseOf(resource.parent) : pathToFileURL(place.document.file).href,
  );
}

const identified = new WeakMap<Place, Map<string, Place>>();

/** The schemas of a document that have an id or an anchor, by their absolute address. */
function idsIn(root: Place): Map<string, Place> {
  return memoize(identified, root, () => {
    const ids = new Map<string, Place>();
    const visit = (place: Place): void => {
      const anchor = place.text("$anchor") ?? /^#(.+)/.exec(idOf(place) ?? "")?.[1];
      if (anchor) ids.set(`${baseOf(place)}#${anchor}`, place);
      if (idOf(place) && startsResource(place)) ids.set(baseOf(place), place);
      for (const child of place.all()) if (isContainer(child.value)) visit(child);
    };
    visit(root);
    return ids;
  });
}

const addressed = new WeakMap<Place, Map<string, Place>>();

function findDocument(holder: Place, address: string): Place {
  const known = idsIn(holder.root).get(join(address, baseOf(holder)));
  if (known) return known;
  if (/^(?!file:)[a-z][a-z0-9+.-]+:|^\/\//i.test(address)) {
    holder.fail(
      `${quote(address)} is not a file, and no schema is fetched from the network. Save it and refer to the file`,
    );
  }
  try {
    const file = /^file:/i.test(address)
      ? fileURLToPath(address)
      : percentDecode(address).toString();
    return loadDocument(path.resolve(path.dirname(holder.document.file), file));
  } catch (error) {
    return holder.fail(`its $ref cannot be followed. ${messageOf(error).replace(/\.$/, "")}`);
  }
}

/** What the `$ref` of `holder` points to. */
export function followReference(holder: Place): Place {
  const reference = holder.text("$ref") ?? holder.fail("$ref must be a text");
  const [address = "", encoded = ""] = reference.split(/#(.*)/s);
  const fragment = percentDecode(encoded).toString();
  const resource = resourceOf(holder);
  const starts =
    address === ""
      ? [resource, holder.root]
      : [
          memoize(
            memoize(addressed, resource, () => new Map()),
            address,
            () => findDocument(holder, address),
          ),
        ];
  for (const start of starts as Place[]) {
    const isPointer = fragment === "" || fragment.startsWith("/");
    const target = isPointer
      ? keysOfPointer(fragment).reduce<Place | undefined>((place, key) => place?.at(key), start)
      : idsIn(start.root).get(`${baseOf(start)}#${fragment}`);
    if (target) return target;
  }
  return holder.fail(`the $ref ${quote(reference)} points to nothing`);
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
