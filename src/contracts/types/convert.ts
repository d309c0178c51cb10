import type { JSONSchema } from "json-schema-to-typescript";
import { toApproximate } from "../../json/plain";
import { isObject } from "../../json/value";
import type { Place } from "../place";
import { propertiesOf, targetOf } from "../references";
import { isFlaggedRequired, isNullable, type Draft } from "../schema/drafts";
import { excludedProperties, facetsOf } from "../schema/facets";

const TYPES = ["array", "boolean", "integer", "null", "number", "object", "string"];
const unknown = (): JSONSchema => ({ tsType: "unknown" });

/** Where a schema stands among those that describe one value. */
interface Position {
  /** The named schema that is being written, and those that are being copied into it. */
  within: Place[];
  /** Whether it is a branch of `oneOf` or `anyOf`. */
  isBranch?: boolean;
  /** A response never holds a `writeOnly` property, so no type requires one. */
  lifted: string[];
}

function scalarKeywords(schema: Place): JSONSchema {
  const output: Record<string, unknown> = {};
  const types = [schema.get("type")].flat();
  if (types.length > 0 && types.every((type) => TYPES.includes(type as string)))
    output.type = types.length === 1 ? types[0] : types;
  const [allowed, constant] = [schema.get("enum"), schema.get("const")];
  if (Array.isArray(allowed)) output.enum = structuredClone(toApproximate(allowed));
  if (constant !== undefined) output.const = structuredClone(toApproximate(constant));
  return output;
}

/** Whether a schema leads to another through references and branches alone. */
function offers(schema: Place, other: Place): boolean {
  const reached = new Set([schema]);
  for (const place of reached)
    for (const next of [targetOf(place), ...place.allAt("oneOf"), ...place.allAt("anyOf")])
      if (next) reached.add(next);
  return reached.has(other);
}

/** Keeps of a schema what a type can say. What is flawed becomes `unknown`. */
export class Conversion {
  constructor(
    private readonly draft: Draft,
    private readonly refer: (schema: Place, draft: Draft) => JSONSchema,
  ) {}

  ofNamed(schema: Place): JSONSchema {
    return this.convert(schema, { within: [schema], lifted: [] });
  }

  private readonly ofMember = (schema: Place): JSONSchema =>
    this.convert(schema, { within: [], lifted: [] });

  private convert(schema: Place, outer: Position, withBranches = true): JSONSchema {
    const { draft } = this;
    if (!isObject(schema.value)) return schema.value === false ? { tsType: "never" } : unknown();
    const position = { ...outer, lifted: [...outer.lifted, ...excludedProperties(schema, draft)] };
    const converted = schema.text("$ref")
      ? this.withReference(schema, position)
      : this.combined(schema, position, withBranches);
    const whole: JSONSchema = isNullable(schema, draft)
      ? { anyOf: [converted, { type: "null" }] }
      : converted;
    const description = schema.text("description");
    return description && !whole.$ref ? { ...whole, description } : whole;
  }

  private withReference(schema: Place, position: Position): JSONSchema {
    const target = targetOf(schema);
    const reference = target ? this.referenceTo(target, position) : unknown();
    const hasMore =
      !this.draft.ignoresRefSiblings && (schema.at("properties") ?? schema.at("required"));
    return hasMore ? { allOf: [reference, this.combined(schema, position, true)] } : reference;
  }

  /**
   * A type cannot be made of itself. So a child gets a copy of the parent that lists it, without
   * that list.
   */
  private referenceTo(target: Place, position: Position): JSONSchema {
    const { within, isBranch } = position;
    const [named] = within;
    const isCircular =
      named && (isBranch ? offers(target, named) : facetsOf(target).includes(named));
    if (!isCircular) return this.refer(target, this.draft);
    if (within.includes(target)) return isBranch ? { tsType: "never" } : unknown();
    return this.convert(target, { ...position, within: [...within, target] }, isBranch === true);
  }

  private combined(schema: Place, position: Position, withBranches: boolean): JSONSchema {
    const members = (keyword: string, isBranch: boolean): JSONSchema[] =>
      schema.allAt(keyword).map((member) => this.convert(member, { ...position, isBranch }));
    const choices = (withBranches ? ["anyOf", "oneOf"] : [])
      .filter((keyword) => schema.allAt(keyword).length > 0)
      .map((keyword): JSONSchema => ({ [keyword]: members(keyword, true) }));
    const others = [...members("allOf", false), ...choices];
    const own = {
      ...scalarKeywords(schema),
      ...this.items(schema),
      ...this.members(schema, position),
    };
    if (others.length === 0) return plain(own, schema);
    // Beside other parts, a bare type says nothing new, and "object" would allow any key.
    const isBare = Object.keys(own).every((keyword) => keyword === "type");
    const parts = isBare ? others : [...others, own];
    const whole = parts.length === 1 && choices[0] ? choices[0] : { allOf: parts };
    const takesNull = isBare && [own.type].flat().includes("null");
    return takesNull ? { anyOf: [whole, { type: "null" }] } : whole;
  }

  private items(schema: Place): JSONSchema {
    const items = schema.at("prefixItems") ?? schema.at("items");
    if (!items) return {};
    if (!Array.isArray(items.value)) return { items: this.ofMember(items) };
    const minItems = Math.min(Number(schema.get("minItems") ?? 0), items.value.length);
    return { items: items.all().map(this.ofMember), minItems };
  }

  private members(schema: Place, { lifted }: Position): JSONSchema {
    const declared = propertiesOf(schema)?.all() ?? [];
    const flagged = declared.filter((property) => isFlaggedRequired(property, this.draft));
    const required = [
      ...schema.allAt("required").map(({ value }) => String(value)),
      ...flagged.map(({ key }) => key),
    ].filter((name) => !lifted.includes(name));
    const properties = new Map(declared.map((place) => [place.key, this.ofMember(place)]));
    // Declared in another part of `allOf`. This type takes only `undefined` out of that one.
    for (const name of required)
      if (!properties.has(name)) properties.set(name, { tsType: "{} | null" });

    const output: JSONSchema = {};
    if (schema.at("properties") ?? properties.size > 0)
      output.properties = Object.fromEntries(properties);
    if (required.length > 0) output.required = required;
    const extra = schema.at("additionalProperties");
    if (extra)
      output.additionalProperties = isObject(extra.value)
        ? this.ofMember(extra)
        : extra.value !== false;
    return output;
  }
}

/** A schema that is combined with no other. */
function plain(own: JSONSchema, schema: Place): JSONSchema {
  if (Object.keys(own).length === 0) return unknown();
  const isOpenObject = [own.type].flat().includes("object") && !schema.at("properties");
  return isOpenObject ? { additionalProperties: true, ...own } : own;
}
