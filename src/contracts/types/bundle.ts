import type { JSONSchema } from "json-schema-to-typescript";
import { pascalCase, schemaName, unusedName, type NamedSchema } from "../named-schemas";
import type { Place } from "../place";
import { draftOf, type Draft } from "../schema/drafts";
import { Conversion } from "./convert";

export const ROOT = "ApiSchemas";

/** Gathers schemas of any draft, from any files, into the definitions of one draft 4 schema. */
export class Bundle {
  private readonly named = new Map<Place, NamedSchema>();
  private readonly taken = new Set([ROOT]);

  reference({ name, schema, draft }: NamedSchema): JSONSchema {
    if (!this.named.has(schema)) {
      const unique = unusedName(pascalCase(name).replace(/^(?=\d|$)/, "Schema"), this.taken);
      this.taken.add(unique);
      this.named.set(schema, { name: unique, schema, draft });
    }
    return { $ref: `#/definitions/${this.named.get(schema)?.name}` };
  }

  /** Those that were referred to, and those that they refer to in turn. */
  definitions(): Record<string, JSONSchema> {
    const definitions: Record<string, JSONSchema> = {};
    const refer = (schema: Place, draft: Draft): JSONSchema =>
      this.reference({ name: schemaName(schema), schema, draft });
    for (const { name, schema, draft } of this.named.values()) {
      const converted = new Conversion(draftOf(schema, draft), refer).ofNamed(schema);
      definitions[name] = { ...(converted.$ref ? { allOf: [converted] } : converted), title: name };
    }
    return definitions;
  }
}
