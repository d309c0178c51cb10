import path from "node:path";
import { noDifferences, type Verdict } from "../../assertions/verdict";
import { printJson } from "../../json/print";
import { isObject, kindOf, type Json } from "../../json/value";
import { capitalise, didYouMean, quote } from "../../text/words";
import { memoize } from "../../util/memoize";
import { loadDocument, namedSchemas, Place } from "../place";
import type { Draft } from "./drafts";
import { findViolations } from "./validate";

const inlineSchemas = new Map<string, Place>();

/**
 * A schema that is written in a step or a test. Its references to files are relative to `folder`.
 */
export function inlineSchema(schema: Json, folder: string): Place {
  return memoize(
    inlineSchemas,
    `${folder}\n${printJson(schema)}`,
    () => new Place(schema, { file: path.join(folder, "schema"), name: "schema" }),
  );
}

export function swaggerDefinition(file: string, name: string): Place {
  const document = loadDocument(file);
  const schemas = namedSchemas(document);
  const names = schemas.map(({ key }) => key);
  return (
    schemas[names.indexOf(name)] ??
    document.fail(`there is no definition ${quote(name)}.${didYouMean(name, names)}`)
  );
}

export function satisfiesSchema(value: Json, name: string, schema: Place, draft: Draft): Verdict {
  if (!isObject(schema.value) && typeof schema.value !== "boolean")
    schema.fail(`a schema must be an object, and this is ${kindOf(schema.value)}`);
  const heading = `${capitalise(name)} breaks the schema`;
  return noDifferences(
    findViolations(schema, draft, value),
    heading,
    () => `Expected ${name} to break the schema, but it is valid.`,
  );
}
