import type { Difference } from "../../assertions/verdict";
import { JsonSyntaxError } from "../../errors/json-syntax-error";
import type { Field } from "../../http/form";
import { tryParseJson } from "../../json/parse";
import { isNumber, numberFrom, type Json, type JsonObject } from "../../json/value";
import type { Place } from "../place";
import { dereference } from "../references";
import type { Draft } from "../schema/drafts";
import { findViolations } from "../schema/validate";
import type { Parameter } from "./model";

/** The schema and those that it combines. */
function facetsOf(schema: Place | undefined, seen = new Set<Place>()): Place[] {
  const place = schema && dereference(schema);
  if (!place || seen.has(place)) return [];
  seen.add(place);
  return [
    place,
    ...["allOf", "anyOf", "oneOf"].flatMap(
      (keyword) =>
        place
          .at(keyword)
          ?.all()
          .flatMap((member) => facetsOf(member, seen)) ?? [],
    ),
  ];
}

function typesOf(schema: Place | undefined): string[] {
  return facetsOf(schema).flatMap((place) => {
    const allowed = [place.get("enum") ?? [], place.get("const") ?? []]
      .flat()
      .map((value) => (isNumber(value) ? "number" : typeof value));
    return place.at("type") ? [place.get("type")].flat().map(String) : allowed;
  });
}

const propertiesOf = (schema: Place | undefined): Place[] =>
  facetsOf(schema).flatMap((place) => place.at("properties")?.all() ?? []);
const itemsOf = (schema: Place | undefined): Place | undefined =>
  facetsOf(schema)
    .find((place) => place.at("items"))
    ?.at("items");

/** On the wire everything is text. The schema says what the text stands for. */
function readText(text: string, schema: Place | undefined): Json {
  const types = typesOf(schema);
  if (
    (types.includes("integer") || types.includes("number")) &&
    /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text)
  )
    return numberFrom(text);
  if (types.includes("boolean") && /^(true|false)$/.test(text)) return text === "true";
  const json = types.includes("object") ? tryParseJson(text) : undefined;
  return json instanceof Map ? json : text;
}

function readValue(
  fields: Field[],
  name: string,
  schema: Place | undefined,
  separator?: string,
): Json | undefined {
  const types = typesOf(schema);
  const isList = types.includes("array");
  // PHP clients write a list as name[] or name[0].
  const texts = fields
    .filter(([key]) => key === name || (isList && key.replace(/\[\d*\]$/, "") === name))
    .map(([, text]) => text);
  const nested = fields
    .filter(([key]) => key.startsWith(`${name}[`))
    .map(([key, text]): Field => [key.slice(name.length).replace(/^\[([^\]]*)\]/, "$1"), text]);
  if (texts.length === 0)
    return nested.length > 0 && types.includes("object") ? readFields(nested, schema) : undefined;
  const items = separator
    ? texts.flatMap((text) => text.split(separator).map((item) => item.trim()))
    : texts;
  if (isList) return items.map((item) => readText(item, itemsOf(schema)));
  const value = readText(texts.at(-1) ?? "", schema);
  if (!separator || !types.includes("object") || typeof value !== "string") return value;
  const words = items.flatMap((item) => item.split("="));
  return readFields(
    words.flatMap((word, index): Field[] => (index % 2 ? [] : [[word, words[index + 1] ?? ""]])),
    schema,
  );
}

/** The fields of a form as the object that its schema describes. */
export function readFields(fields: Field[], schema: Place | undefined): JsonObject {
  const properties = propertiesOf(schema);
  const object: JsonObject = new Map();
  for (const [key, text] of fields) {
    const property =
      properties.find(({ key: name }) => name === key) ??
      properties.find(({ key: name }) => key.startsWith(`${name}[`));
    const name = property?.key ?? key;
    if (!object.has(name)) object.set(name, readValue(fields, name, property) ?? text);
  }
  return object;
}

function readParameter(
  { name, schema, separator, isJson, place }: Parameter,
  fields: Field[],
): Json | undefined {
  if (isJson) {
    const text = fields.find(([key]) => key === name)?.[1];
    const json = text === undefined ? undefined : tryParseJson(text);
    return json instanceof JsonSyntaxError ? text : json;
  }
  const prefix = { label: ".", matrix: `;${name}=` }[place.text("style") ?? ""];
  const unwrapped = prefix
    ? fields.map(([key, text]): Field => [key, text.split(prefix).slice(1).join(",")])
    : fields;
  const value = readValue(unwrapped, name, schema, separator);
  if (value !== undefined || separator || !typesOf(schema).includes("object")) return value;
  // An exploded object has no name of its own in the query.
  const own = fields.filter(([key]) =>
    propertiesOf(schema).some((property) => property.key === key),
  );
  return own.length > 0 ? readFields(own, schema) : undefined;
}

/**
 * `label` names the parameter in a message. Header names must be in lower case, in the parameter
 * and the fields.
 */
export function checkParameter(
  parameter: Parameter,
  fields: Field[],
  draft: Draft,
  label: string,
): Difference[] {
  const value = readParameter(parameter, fields);
  if (value === undefined)
    return parameter.required
      ? [{ path: label, message: `missing\nsee ${parameter.place.toString()}` }]
      : [];
  return parameter.schema ? findViolations(parameter.schema, draft, value, label) : [];
}
