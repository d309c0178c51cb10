import { loadDocument } from "../contracts/place";
import { inlineSchema, satisfiesSchema } from "../contracts/schema/check";
import { EVERY_DRAFT } from "../contracts/schema/drafts";
import { fromPlain } from "../json/plain";
import { printJson } from "../json/print";
import { findFile } from "../options/settings";
import type { Matcher } from "./call";

export const toMatchJsonSchema: Matcher = ({ received, suite: { settings } }, schemaOrFile) => {
  const { name, value } = received.asJson({ allowScalars: true });
  const schema =
    typeof schemaOrFile === "string"
      ? loadDocument(findFile(schemaOrFile, settings))
      : inlineSchema(fromPlain(schemaOrFile, "The schema"), settings.filesPath);
  if (received.client === "axios") received.refuseRoundedComparison(printJson(schema.value));
  return satisfiesSchema(value, name, schema, EVERY_DRAFT);
};
