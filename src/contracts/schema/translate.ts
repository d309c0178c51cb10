import { messageOf } from "../../errors/failure";
import { approximate } from "../../json/numbers";
import { showJson } from "../../json/print";
import {
  isContainer,
  isEmptyContainer,
  isNumber,
  isObject,
  type Json,
  type JsonNumber,
} from "../../json/value";
import { didYouMean, quote } from "../../text/words";
import type { Place } from "../place";
import { dereference, followReference } from "../references";
import { isNullable, type Draft } from "./drafts";
import { exactKeywords, writtenAsInteger, type ExactKeyword } from "./exact-keywords";
import { markPattern } from "./patterns";

/** A schema for Ajv's 2020-12 validator, with two keywords of ours. */
export interface AjvSchema {
  [keyword: string]: unknown;
  exact?: ExactKeyword[];
  /** A `$ref`. A function, so that Ajv does not look inside. */
  refersTo?: () => Place;
}

/** Where each translated schema was written. */
export const origins = new WeakMap<object, Place>();

const TYPES = ["array", "boolean", "integer", "null", "number", "object", "string"];
const COUNTS = {
  minLength: 4,
  maxLength: 4,
  minItems: 4,
  maxItems: 4,
  minProperties: 4,
  maxProperties: 4,
  minContains: 2019,
  maxContains: 2019,
};
const SUBSCHEMAS = {
  additionalProperties: 4,
  contains: 6,
  propertyNames: 6,
  unevaluatedProperties: 2019,
  unevaluatedItems: 2019,
};
const IN_PLACE_SUBSCHEMAS = { not: 4, if: 7, then: 7, else: 7 };
const BEHATCH_FORMATS = new Map<string, string>([
  ...[
    "date",
    "date-time",
    "email",
    "uri",
    "uri-reference",
    "ipv4",
    "ipv6",
    "hostname",
    "regex",
  ].map((name) => [name, name] as const),
  ...Object.entries({
    time: "iso-time",
    uriref: "uri-reference",
    "ip-address": "ipv4",
    "host-name": "hostname",
  }),
]);
const MAX_INLINED = 100;

const isSchema = (value: Json): boolean => isObject(value) || typeof value === "boolean";
const isTextList = (value: Json): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === "string");
const isText = (value: Json): boolean => typeof value === "string";

/**
 * Rewrites one schema of any draft for Ajv. What its references point to is noted, and translated
 * on its own.
 */
class Translation {
  private readonly output: AjvSchema = {};
  private readonly allOf: unknown[] = [];
  private readonly exact: ExactKeyword[] = [];

  constructor(
    private readonly schema: Place,
    private readonly draft: Draft,
    private readonly references: Place[],
    /** Above 0, references are copied in: `unevaluatedProperties` must see what they evaluate. */
    private inlining: number,
  ) {}

  result(): AjvSchema | boolean {
    const { schema, draft, output } = this;
    if (typeof schema.value === "boolean") return schema.value;
    if (isEmptyContainer(schema.value)) return true;
    if (!isObject(schema.value))
      return (
        draft.asBehatch ??
        schema.fail(`a schema must be an object, and this is ${showJson(schema.value)}`)
      );
    origins.set(output, schema);
    if (
      draft.version >= 2019 &&
      (schema.at("unevaluatedProperties") ?? schema.at("unevaluatedItems"))
    )
      this.inlining ||= 1;
    if (!this.addReference() || !draft.ignoresRefSiblings) {
      this.addType();
      this.addScalarRules();
      this.addObjectRules();
      this.addListRules();
      this.addSubschemas();
    }
    if (this.allOf.length > 0) output.allOf = this.allOf;
    if (this.exact.length > 0) output.exact = this.exact;
    return isNullable(schema, draft) ? { if: { type: "null" }, else: output } : output;
  }

  private readonly read = (
    keyword: string,
    wanted: string,
    fits: (value: Json) => boolean,
    since = 4,
  ): Place | undefined => {
    const place = since <= this.draft.version ? this.schema.at(keyword) : undefined;
    if (!place || fits(place.value)) return place;
    // PHP writes an empty object as [].
    return this.draft.asBehatch || isEmptyContainer(place.value)
      ? undefined
      : place.fail(`${keyword} must be ${wanted}, and is ${showJson(place.value)}`);
  };

  private readonly child = (place: Place): AjvSchema | boolean =>
    new Translation(place, this.draft, this.references, 0).result();

  private readonly inPlace = (place: Place): AjvSchema | boolean =>
    new Translation(
      place,
      this.draft,
      this.references,
      this.inlining && this.inlining + 1,
    ).result();

  private addReference(): boolean {
    const dynamic =
      this.draft.version >= 2019 &&
      (this.schema.at("$dynamicRef") ?? this.schema.at("$recursiveRef"));
    if (dynamic) dynamic.fail(`${dynamic.key} is not supported. Use $ref`);
    if (!this.read("$ref", "a text", isText)) return false;
    const target = followReference(this.schema);
    if (this.inlining > MAX_INLINED) this.schema.fail("its $ref leads back to itself");
    if (this.inlining) this.allOf.push(this.inPlace(target));
    else {
      this.references.push(target);
      this.output.refersTo = () => target;
    }
    return true;
  }

  /** Draft 3 also has schemas among the type names. */
  private typeSchema(place: Place): AjvSchema {
    const members = Array.isArray(place.value) ? place.all() : [place];
    const names = members
      .filter(({ value }) => !isObject(value) || !this.draft.draft3)
      .map(({ value }) => String(value));
    // "file" is Swagger's type for an upload.
    if (names.includes("any") || names.includes("file") || members.length === 0) return {};
    const unknown = names.find((name) => !TYPES.includes(name));
    if (unknown !== undefined)
      place.fail(
        `${quote(unknown)} is not a type.${didYouMean(unknown, TYPES)} The types are ${TYPES.join(", ")}`,
      );
    const named: AjvSchema = { type: [...new Set(names)] };
    if (this.draft.asBehatch && names.includes("integer") && !names.includes("number"))
      named.exact = [writtenAsInteger(place)];
    origins.set(named, this.schema);
    const schemas = members.filter(({ value }) => isObject(value)).map(this.inPlace);
    return schemas.length === 0
      ? named
      : { anyOf: names.length > 0 ? [named, ...schemas] : schemas };
  }

  private addType(): void {
    const type = this.schema.at("type");
    if (type) this.allOf.push(this.typeSchema(type));
    const disallowed = this.draft.draft3 && this.schema.at("disallow");
    if (disallowed) this.allOf.push({ not: this.typeSchema(disallowed) });
  }

  private pattern(source: string, place: Place): string {
    try {
      return markPattern(source, this.draft.asBehatch);
    } catch (error) {
      return place.fail(`the pattern ${quote(source)} is invalid (${messageOf(error)})`);
    }
  }

  private addScalarRules(): void {
    const { output, draft, read } = this;
    this.exact.push(...exactKeywords(this.schema, draft, read));
    for (const [keyword, since] of Object.entries(COUNTS)) {
      const limit = read(keyword, "a number", isNumber, since);
      if (limit) output[keyword] = approximate(limit.value as JsonNumber);
    }
    const pattern = read("pattern", "a text", isText);
    if (pattern) output.pattern = this.pattern(pattern.value as string, pattern);
    const format = this.schema.text("format") ?? "";
    const known = draft.asBehatch ? BEHATCH_FORMATS.get(format) : format;
    if (known) output.format = known;
  }

  private isExcluded(property: Place | undefined): boolean {
    const { excluded } = this.draft;
    return Boolean(
      excluded &&
      property &&
      (property.get(excluded) ?? dereference(property).get(excluded)) === true,
    );
  }

  private addObjectRules(): void {
    const { output, draft, read, schema } = this;
    const properties = read("properties", "an object", isObject)?.all() ?? [];
    const patterns =
      read("patternProperties", "an object", isObject)
        ?.all()
        .map((place) => [this.pattern(place.key, place), this.child(place)]) ?? [];
    const translated = properties.map((place): [string, unknown] => {
      if (draft.excluded !== "writeOnly" || !this.isExcluded(place))
        return [place.key, this.child(place)];
      return [
        place.key,
        { exact: [{ place, problemWith: () => "is writeOnly, so no response may hold it" }] },
      ];
    });
    // Ajv skips a property of this name.
    const prototype = translated.find(([key]) => key === "__proto__");
    if (prototype) patterns.push([markPattern("^__proto__$"), prototype[1] as AjvSchema]);
    if (translated.length > 0) output.properties = Object.fromEntries(translated);
    if (patterns.length > 0) output.patternProperties = Object.fromEntries(patterns);

    const listed = read(
      "required",
      "a list of names",
      (value) => isTextList(value) || typeof value === "boolean",
    )?.value;
    const flagged = draft.draft3
      ? properties.filter((place) => place.get("required") === true).map(({ key }) => key)
      : [];
    const definitions =
      draft.excluded && listed
        ? [schema, ...(schema.at("allOf")?.all().map(dereference) ?? [])]
        : [];
    const required = [
      ...new Set([...(Array.isArray(listed) ? (listed as string[]) : []), ...flagged]),
    ];
    const kept = required.filter(
      (name) => !definitions.some((place) => this.isExcluded(place.at("properties")?.at(name))),
    );
    if (kept.length > 0) output.required = kept;

    for (const [keyword, since] of Object.entries({
      dependencies: 4,
      dependentRequired: 2019,
      dependentSchemas: 2019,
    })) {
      for (const place of read(keyword, "an object", isObject, since)?.all() ?? []) {
        const needed = isSchema(place.value)
          ? this.inPlace(place)
          : [place.value].flat().map(String);
        const rule = { dependencies: { [place.key]: needed } };
        origins.set(rule, schema);
        this.allOf.push(rule);
      }
    }
  }

  private addListRules(): void {
    const { output, read } = this;
    const items = read(
      "items",
      "a schema or a list of schemas",
      (value) => isSchema(value) || Array.isArray(value),
    );
    const isTuple = Array.isArray(items?.value);
    const tuple = isTuple ? items : read("prefixItems", "a list of schemas", Array.isArray, 2020);
    const rest = isTuple ? read("additionalItems", "a schema", isSchema) : items;
    if (tuple && tuple.all().length > 0) output.prefixItems = tuple.all().map(this.child);
    if (rest) output.items = this.child(rest);
  }

  private addSubschemas(): void {
    const { output, read } = this;
    for (const [keyword, since] of Object.entries({ ...SUBSCHEMAS, ...IN_PLACE_SUBSCHEMAS })) {
      const place = read(keyword, "a schema", isSchema, since);
      if (place) output[keyword] = keyword in SUBSCHEMAS ? this.child(place) : this.inPlace(place);
    }
    for (const keyword of ["allOf", "anyOf", "oneOf"]) {
      const members = read(keyword, "a list of schemas", Array.isArray)?.all().map(this.inPlace);
      if (keyword === "allOf") this.allOf.push(...(members ?? []));
      else if (members?.length) output[keyword] = members;
    }
    const extended = this.draft.draft3
      ? read("extends", "a schema or a list of schemas", isContainer)
      : undefined;
    if (extended)
      this.allOf.push(
        ...(isObject(extended.value) ? [extended] : extended.all()).map(this.inPlace),
      );
  }
}

export function translateSchema(
  schema: Place,
  draft: Draft,
): { translated: AjvSchema | boolean; references: Place[] } {
  const references: Place[] = [];
  return { translated: new Translation(schema, draft, references, 0).result(), references };
}
