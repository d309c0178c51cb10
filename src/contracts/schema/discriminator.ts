import { DocumentFlaw } from "../../errors/document-flaw";
import { describeContents } from "../../json/node-path";
import { showJson } from "../../json/print";
import { childOf, isContainer, type Json } from "../../json/value";
import { listSome, quote } from "../../text/words";
import { memoize } from "../../util/memoize";
import { namedSchemas, nameOf, pointerTo, type Place } from "../place";
import { dereference, propertiesOf, resolveReference, targetOf } from "../references";
import type { Draft } from "./drafts";
import { includedBy } from "./facets";
import type { Lifted, OwnKeyword } from "./visit";

/** OpenAPI's way to pick the schema of an object by one of its properties, the tag. */
export interface Discriminator {
  owner: Place;
  place: Place;
  property: string;
  /** By the tag's value. The one for a missing or unknown tag is under `undefined`. */
  schemas: Map<string | undefined, Place>;
  /** Why a value of the mapping leads to no schema. */
  flaws: Map<string | undefined, string>;
  /** The schemas that exclude each other. */
  rivals: Place[];
}

const membersOf = (schema: Place): Place[] => [...schema.allAt("oneOf"), ...schema.allAt("anyOf")];
const inherits = (child: Place, parent: Place): boolean => includedBy(child).includes(parent);

/** The schemas that have a name, in the main document or beside the owner in another file. */
function namedNear(owner: Place, document: Place): Place[] {
  const siblings = owner.root === document ? [] : (owner.parent?.all() ?? []);
  return [...namedSchemas(document), ...siblings];
}

/** The tags that a schema gives itself, as in `kind: { const: cat }`. */
function ownTags(schema: Place, property: string): string[] {
  const allowed = includedBy(schema)
    .flatMap((place) => propertiesOf(place)?.at(property) ?? [])
    .flatMap(includedBy)
    .map((place) => place.get("const") ?? place.get("enum"))
    .find((values) => values !== undefined);
  const declared = schema.get("x-discriminator-value") ?? schema.get("x-ms-discriminator-value");
  return [declared ?? [], allowed ?? []].flat().map(String);
}

/** The tags that need no mapping: names, and values that only one schema allows. */
function implicitTags(candidates: Place[], property: string, areMembers: boolean) {
  const schemas = new Map<string | undefined, Place>();
  const tagged = candidates.flatMap((candidate) =>
    ownTags(candidate, property).map((tag) => ({ tag, candidate })),
  );
  for (const { tag, candidate } of tagged) {
    const isShared = tagged.some((other) => other.tag === tag && other.candidate !== candidate);
    if (!isShared) schemas.set(tag, targetOf(candidate) ?? candidate);
  }
  for (const candidate of candidates) {
    const named = areMembers ? targetOf(candidate) : candidate;
    if (named && !schemas.has(nameOf(named))) schemas.set(nameOf(named), targetOf(named) ?? named);
  }
  return schemas;
}

function explicitTags(place: Place, named: Place[]) {
  const schemas = new Map<string | undefined, Place>();
  const flaws = new Map<string | undefined, string>();
  const fallback = place.at("defaultMapping");
  for (const entry of [...place.allAt("mapping"), ...(fallback ? [fallback] : [])]) {
    const tag = entry === fallback ? undefined : entry.key;
    const written = String(entry.value);
    try {
      const target = named.find(({ key }) => key === written) ?? resolveReference(entry, written);
      schemas.set(tag, dereference(target));
    } catch (error) {
      if (!(error instanceof DocumentFlaw)) throw error;
      flaws.set(tag, error.message);
    }
  }
  return { schemas, flaws };
}

function readDiscriminator(place: Place, owner: Place, document: Place): Discriminator | undefined {
  // Swagger 2 has only the property's name.
  const property = typeof place.value === "string" ? place.value : place.text("propertyName");
  if (property === undefined) return place.fail('a discriminator needs a "propertyName"');
  const named = namedNear(owner, document);
  const members = membersOf(owner);
  const candidates = members.length > 0 ? members : named.filter((each) => inherits(each, owner));
  const implicit = implicitTags(candidates, property, members.length > 0);
  const { schemas: explicit, flaws } = explicitTags(place, named);
  const schemas = new Map([...implicit, ...explicit]);
  // Nothing to choose from: branches without names, or a parent whose children are not known.
  if (flaws.size === 0 && [...schemas.values()].every((schema) => schema === owner))
    return undefined;
  // Beside a mapping, another heir may be a mere extension of the parent, which any kind fits.
  const rivals = [...(explicit.size > 0 ? explicit : implicit).values()];
  return { owner, place, property, schemas, flaws, rivals };
}

const discriminators = new WeakMap<Draft, WeakMap<Place, Discriminator | undefined>>();

export function discriminatorOf(schema: Place, draft: Draft): Discriminator | undefined {
  const place = schema.at("discriminator");
  const document = draft.openapi?.document;
  if (!place || !document) return undefined;
  const known = memoize(discriminators, draft, () => new WeakMap());
  return memoize(known, schema, () => readDiscriminator(place, schema, document));
}

/** Whether one discriminator tells all the members of `oneOf` apart. */
export function sharesDiscriminator(schema: Place, draft: Draft): boolean {
  const members = schema.allAt("oneOf").map((member) => targetOf(member) ?? member);
  const tellsApart = (parent: Place): boolean => {
    const { rivals } = discriminatorOf(parent, draft) ?? {};
    const isKind = (member: Place): boolean =>
      member === parent || (inherits(member, parent) && Boolean(rivals?.includes(member)));
    return rivals !== undefined && members.every(isKind);
  };
  return members.slice(0, 1).flatMap(includedBy).some(tellsApart);
}

/** The schema that an object's tag picks, if any. */
export function chooseSchema(discriminator: Discriminator, value: Json): Place | undefined {
  const { property, schemas, flaws } = discriminator;
  const written = childOf(value, property);
  const tag = written === undefined || isContainer(written) ? undefined : String(written);
  const key = schemas.has(tag) || flaws.has(tag) ? tag : undefined;
  const flaw = flaws.get(key);
  if (flaw) throw new DocumentFlaw(flaw);
  return schemas.get(key);
}

function describeTag({ property, schemas }: Discriminator, value: Json, wanted?: Place): string {
  const tag = childOf(value, property);
  if (tag === undefined) return `missing (${describeContents(value)})`;
  const tags = [...schemas].flatMap(([name, schema]) =>
    name !== undefined && (!wanted || inherits(schema, wanted)) ? [quote(name)] : [],
  );
  return `expected ${tags.length > 1 ? "one of " : ""}${listSome(tags)}, received ${showJson(tag)}`;
}

export function discriminatorKeyword(discriminator: Discriminator, lifted: Lifted): OwnKeyword {
  const { owner, place, property, rivals } = discriminator;
  return (visit) => {
    const { value, trail } = visit;
    const chosen = chooseSchema(discriminator, value);
    if (chosen && chosen !== owner && trail.includes(chosen)) return [];
    // Where the check has come from a child, the tag may not name that child's sibling.
    const contradicted = trail.find(
      (entered) =>
        entered !== owner && rivals.includes(entered) && !(chosen && inherits(chosen, entered)),
    );
    if (chosen && !contradicted) return chosen === owner ? [] : visit.against(chosen, lifted);
    const message = (): string => describeTag(discriminator, value, contradicted);
    return [{ pointer: pointerTo(property), place, message }];
  };
}
