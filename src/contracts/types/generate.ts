import { compile, type JSONSchema } from "json-schema-to-typescript";
import { Failure } from "../../errors/failure";
import { quote } from "../../text/words";
import { schemasIn, sourceLine, TYPES_BANNER } from "../named-schemas";
import type { Place } from "../place";
import { refuseFlawed } from "../schema/validate";
import { Bundle, ROOT } from "./bundle";

function rootSchema(documents: Place[]): JSONSchema {
  const bundle = new Bundle();
  const properties = new Map<string, JSONSchema>();
  for (const named of documents.flatMap(schemasIn)) {
    const { name, schema, draft } = named;
    if (properties.has(name))
      throw new Failure(
        `Two schemas are named ${quote(name)}. Give ${schema.toString()} another title.`,
      );
    refuseFlawed(schema, draft);
    properties.set(name, bundle.reference(named));
  }
  return {
    title: ROOT,
    type: "object",
    properties: Object.fromEntries(properties),
    required: [...properties.keys()],
    definitions: bundle.definitions(),
  };
}

/** The content of a types file, to be saved as `typesFile`, for schemas and documents. */
export async function generateTypes(documents: Place[], typesFile: string): Promise<string> {
  const types = await compile(rootSchema(documents), ROOT, {
    bannerComment: "",
    additionalProperties: false,
    $refOptions: { resolve: { http: false, file: false } },
  });
  const files = documents.map(({ document }) => document).filter(({ isFetched }) => !isFetched);
  const header = [
    TYPES_BANNER,
    ...files.map(({ file }) => sourceLine(file, typesFile)),
    "/* eslint-disable */",
    'import type {} from "behat-api-jest";',
  ];
  const augmentation = `declare module "behat-api-jest" {\n  interface Schemas extends ${ROOT} {}\n}`;
  return `${header.join("\n")}\n\n${types}\n${augmentation}\n`;
}
