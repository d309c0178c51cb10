import { isNumber, isObject, type Json } from "../../json/value";
import type { Place } from "../place";
import { propertiesOf } from "../references";
import { schemasForMember } from "../schema/applicators";
import { isNullable, type Draft } from "../schema/drafts";
import { facetsOf } from "../schema/facets";
import { Keywords } from "../schema/keywords";
import { findViolations } from "../schema/validate";

/** Keywords that give away the type of a schema that names none. */
const HINTS = Object.entries({
  object: ["properties", "additionalProperties", "patternProperties", "discriminator"],
  array: ["items", "prefixItems"],
  number: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
});

function typeOf(value: Json): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (isObject(value)) return "object";
  return isNumber(value) ? "number" : typeof value;
}

function typesOf(schema: Place): string[] {
  if (schema.at("type")) {
    const names = [schema.get("type")].flat().map(String);
    return names.map((name) => (name === "integer" ? "number" : name));
  }
  const constant = schema.at("const");
  const allowed = constant ? [constant] : schema.allAt("enum");
  if (allowed.length > 0) return allowed.map(({ value }) => typeOf(value));
  if (schema.allAt("required").length > 0) return ["object"];
  return HINTS.filter(([, hints]) => hints.some((hint) => schema.at(hint))).map(([type]) => type);
}

/** What some schemas expect of a value that comes as text, where nothing has a type. */
export class Expectation {
  private readonly facets: Place[];
  /** With `number` for `integer`. Empty if any will do. */
  readonly types: Set<string>;

  constructor(
    private readonly schemas: Place[],
    private readonly draft: Draft,
  ) {
    this.facets = schemas.flatMap(facetsOf);
    this.types = new Set(this.facets.flatMap(typesOf));
    if (this.facets.some((facet) => isNullable(facet, draft))) this.types.add("null");
  }

  static of(schema: Place | undefined, draft: Draft): Expectation {
    return new Expectation(schema ? [schema] : [], draft);
  }

  /** Whether it takes some of these types, and no other but null. */
  isOnly(...types: string[]): boolean {
    const named = [...this.types].filter((type) => type !== "null");
    return named.length > 0 && named.every((type) => types.includes(type));
  }

  has(keyword: string, value?: string): boolean {
    return this.facets.some((facet) => (value ? facet.get(keyword) === value : facet.at(keyword)));
  }

  declares(property: string): boolean {
    return this.facets.some((facet) => propertiesOf(facet)?.at(property));
  }

  /** Whether it describes an object with keys of any name. */
  get isMap(): boolean {
    const isOpen = this.facets.some((facet) => Boolean(facet.get("additionalProperties")));
    return isOpen || this.has("patternProperties") || !this.has("properties");
  }

  member(key: string | number): Expectation {
    const { facets, draft } = this;
    const schemas = facets.flatMap((facet) => schemasForMember(new Keywords(facet, draft), key));
    return new Expectation(schemas, draft);
  }

  /** How many of the schemas a value breaks. */
  misfits(value: Json): number {
    const { schemas, draft } = this;
    return schemas.filter((schema) => findViolations(schema, draft, value).length > 0).length;
  }

  /** The first of the readings that fit best: `007` may be meant as a number or as a string. */
  best(readings: Json[]): Json | undefined {
    if (readings.length < 2) return readings[0];
    const misfits = readings.map((reading) => this.misfits(reading));
    return readings[misfits.indexOf(Math.min(...misfits))];
  }
}
