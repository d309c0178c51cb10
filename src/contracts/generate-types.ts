import { compile, type JSONSchema } from "json-schema-to-typescript";
import { Failure } from "../errors/failure";
import { toApproximate } from "../json/plain";
import { isObject } from "../json/value";
import { quote } from "../text/words";
import { pascalCase, schemasIn, sourceLine, TYPES_BANNER, type NamedSchema } from "./named-schemas";
import type { Place } from "./place";
import { dereference, followReference } from "./references";
import { draftOf, isNullable, type Draft } from "./schema/drafts";
import { prepareSchema } from "./schema/validate";

const ROOT = "ApiSchemas";

/**
 * Gathers schemas of any draft, from any files, into one draft 4 schema that keeps what a type can
 * say.
 */
class Bundle {
  readonly definitions: Record<string, JSONSchema> = {};
  private readonly names = new Map<Place, string>();
  private readonly waiting: NamedSchema[] = [];

  reference({ name, schema, draft }: NamedSchema): JSONSchema {
    if (!this.names.has(schema)) {
      const wanted = pascalCase(name).replace(/^(?=\d|$)/, "Schema");
      const taken = new Set([ROOT, ...this.names.values()]);
      let unique = wanted;
      for (let suffix = 2; taken.has(unique); suffix++) unique = `${wanted}${suffix}`;
      this.names.set(schema, unique);
      this.waiting.push({ name: unique, schema, draft });
    }
    return { $ref: `#/definitions/${this.names.get(schema)}` };
  }

  convertAll(): void {
    for (const { name, schema, draft } of this.waiting) {
      const converted = this.convert(schema, draftOf(schema, draft));
      this.definitions[name] = {
        ...(converted.$ref ? { allOf: [converted] } : converted),
        title: name,
      };
    }
  }

  private convert(schema: Place, draft: Draft): JSONSchema {
    if (!isObject(schema.value)) return { tsType: schema.value === false ? "never" : "unknown" };
    const description = schema.text("description");
    const own = this.keywords(schema, draft);
    let converted = own;
    if (schema.text("$ref")) {
      const target = followReference(schema);
      const reference = this.reference({
        name: target.key || (schemasIn(target.document.file)[0]?.name ?? ""),
        schema: target,
        draft,
      });
      converted =
        own.properties && !draft.ignoresRefSiblings ? { allOf: [reference, own] } : reference;
    }
    if (isNullable(schema, draft)) converted = { anyOf: [converted, { type: "null" }] };
    return description && !converted.$ref ? { ...converted, description } : converted;
  }

  private keywords(schema: Place, draft: Draft): JSONSchema {
    const convert = (place: Place): JSONSchema => this.convert(place, draft);
    const output: Record<string, unknown> = {};
    for (const keyword of ["type", "enum", "const"]) {
      const value = schema.get(keyword);
      if (value !== undefined && value !== "file")
        output[keyword] = structuredClone(toApproximate(value));
    }
    for (const keyword of ["allOf", "anyOf", "oneOf"])
      if (schema.at(keyword)) output[keyword] = schema.at(keyword)?.all().map(convert);

    const items = schema.at("prefixItems") ?? schema.at("items");
    if (items)
      output.items = Array.isArray(items.value) ? items.all().map(convert) : convert(items);
    if (Array.isArray(output.items))
      output.minItems = Math.min(Number(schema.get("minItems") ?? 0), output.items.length);

    const properties = schema.at("properties")?.all();
    const listed = [schema.get("required")].flat().filter((name) => typeof name === "string");
    const flagged =
      properties
        ?.filter((place) => draft.draft3 && place.get("required") === true)
        .map(({ key }) => key) ?? [];
    // A type describes a response, which never holds a writeOnly property.
    const isSent = (name: string): boolean =>
      !properties?.some(
        (place) =>
          place.key === name && draft.excluded && dereference(place).get("writeOnly") === true,
      );
    if (properties)
      output.properties = Object.fromEntries(
        properties.map((place) => [place.key, convert(place)]),
      );
    if (listed.length + flagged.length > 0)
      output.required = [...listed, ...flagged].filter(isSent);

    const extra = schema.at("additionalProperties");
    const isOpenObject =
      [output.type].flat().includes("object") &&
      !properties &&
      !(output.allOf ?? output.anyOf ?? output.oneOf);
    if (extra || isOpenObject)
      output.additionalProperties =
        extra && isObject(extra.value) ? convert(extra) : (extra?.value ?? true);
    return Object.keys(output).length > 0 ? output : { tsType: "unknown" };
  }
}

/**
 * The text of a types file, to be saved as `typesFile`, for JSON Schema files and OpenAPI
 * documents.
 */
export async function generateTypes(sources: string[], typesFile: string): Promise<string> {
  const bundle = new Bundle();
  const properties = new Map<string, JSONSchema>();
  for (const named of sources.flatMap(schemasIn)) {
    if (properties.has(named.name))
      throw new Failure(
        `Two schemas are named ${quote(named.name)}. Give ${named.schema.toString()} another title.`,
      );
    prepareSchema(named.schema, named.draft);
    properties.set(named.name, bundle.reference(named));
  }
  bundle.convertAll();
  const root = {
    title: ROOT,
    type: "object",
    properties: Object.fromEntries(properties),
    required: [...properties.keys()],
    definitions: bundle.definitions,
  };
  const types = await compile(root as JSONSchema, ROOT, {
    bannerComment: "",
    additionalProperties: false,
    $refOptions: { resolve: { http: false, file: false } },
  });
  const header = [
    TYPES_BANNER,
    ...sources.map((source) => sourceLine(source, typesFile)),
    "/* eslint-disable */",
    'import type {} from "behat-api-jest";',
  ];
  return `${header.join("\n")}\n\n${types}\ndeclare module "behat-api-jest" {\n  interface Schemas extends ${ROOT} {}\n}\n`;
}
