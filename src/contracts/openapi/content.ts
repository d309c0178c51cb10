import type { Difference } from "../../assertions/verdict";
import { Failure } from "../../errors/failure";
import type { Field } from "../../http/form";
import type { HeaderList } from "../../http/headers";
import type { Json } from "../../json/value";
import { quote } from "../../text/words";
import type { Place } from "../place";
import { dereference } from "../references";
import type { Draft } from "../schema/drafts";
import { findViolations } from "../schema/validate";
import type { Content, Parameter } from "./model";
import { checkParameter, readFields } from "./parameters";

/** The body of a request or a response, read only as far as its type needs. */
interface Payload {
  type: string;
  /** What messages call the body and its Content-Type. */
  labels: { body: string; type: string };
  json(): Json | Failure;
  text(): string;
  fields?: Field[];
}

export const breach = (path: string, message: string, place: Place): Difference => ({
  path,
  message: `${message}\nsee ${place.toString()}`,
});

export function checkHeaders(
  documented: Parameter[],
  headers: HeaderList,
  draft: Draft,
  label: string,
): Difference[] {
  const fields = headers.names().map((name): Field => [name, headers.get(name) ?? ""]);
  return documented.flatMap((header) =>
    checkParameter(
      { ...header, name: header.name.toLowerCase() },
      fields,
      draft,
      `${label} ${header.name}`,
    ),
  );
}

export function checkContent(
  payload: Payload,
  documented: Content[],
  draft: Draft,
  place: Place,
): Difference[] {
  const { type, labels } = payload;
  const content = [type, type.replace(/\/.*/, "/*"), "*/*"]
    .map((wanted) => documented.find(({ range }) => range === wanted))
    .find(Boolean);
  if (!content) {
    return [
      breach(
        labels.type,
        `expected ${documented.map(({ range }) => range).join(" or ")}, received ${type ? quote(type) : "none"}`,
        place,
      ),
    ];
  }
  const { schema, range } = content;
  if (!schema) return [];
  if (payload.fields)
    return findViolations(schema, draft, readFields(payload.fields, schema), labels.body);
  const schemaType = dereference(schema).text("type");
  // Under */* only the schema can say that the body is meant to be JSON.
  const isJson =
    /[/+]json$/.test(type) ||
    (range === "*/*" && !/xml$/.test(type) && (schemaType === "object" || schemaType === "array"));
  if (!isJson)
    return type.startsWith("text/") && schemaType === "string"
      ? findViolations(schema, draft, payload.text(), labels.body)
      : [];
  const json = payload.json();
  if (json instanceof Failure)
    return [breach(labels.body || "body", `is not JSON: ${json.message}`, schema)];
  return findViolations(schema, draft, json, labels.body);
}
