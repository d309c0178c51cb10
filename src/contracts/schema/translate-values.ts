// The keywords for types and scalars.
import { approximate } from "../../json/numbers";
import { isObject, type JsonNumber } from "../../json/value";
import { didYouMean, quote } from "../../text/words";
import type { Place } from "../place";
import { exactInteger, exactKeywords, integerFormat } from "./exact-keywords";
import { NUMBER, STRING, writtenAt, type AjvSchema, type Translation } from "./keywords";
import { markPattern } from "./patterns";

const TYPES = ["array", "boolean", "integer", "null", "number", "object", "string"];

/** With the draft that brought each. */
const COUNTS = Object.entries({
  minLength: 4,
  maxLength: 4,
  minItems: 4,
  maxItems: 4,
  minProperties: 4,
  maxProperties: 4,
  minContains: 2019,
  maxContains: 2019,
});

/** The formats that Behatch's validator knows, with Ajv's names for them. */
const BEHATCH_FORMATS = new Map(
  Object.entries({
    date: "date",
    time: "iso-time",
    "date-time": "date-time",
    email: "email",
    uri: "uri",
    "uri-reference": "uri-reference",
    uriref: "uri-reference",
    ipv4: "ipv4",
    "ip-address": "ipv4",
    ipv6: "ipv6",
    hostname: "hostname",
    "host-name": "hostname",
    regex: "regex",
  }),
);

function namedTypes(names: string[], place: Place, { keywords }: Translation): AjvSchema {
  const unknown = names.find((name) => !TYPES.includes(name));
  if (unknown !== undefined) {
    const advice = `${didYouMean(unknown, TYPES)} The types are ${TYPES.join(", ")}`;
    place.fail(`${quote(unknown)} is not a type.${advice}`);
  }
  const named = writtenAt(keywords.schema, { type: [...new Set(names)] });
  if (names.includes("integer") && !names.includes("number"))
    named.own = [exactInteger(place, keywords.draft)];
  return named;
}

/** Draft 3 also has schemas among the names of types. */
function typeSchema(place: Place, translation: Translation): AjvSchema {
  const members = Array.isArray(place.value) ? place.all() : [place];
  const isSchema = ({ value }: Place): boolean =>
    isObject(value) && translation.keywords.draft.draft3 === true;
  const names = members.filter((member) => !isSchema(member)).map(({ value }) => String(value));
  // "file" is Swagger's type for an upload.
  if (names.includes("any") || names.includes("file") || members.length === 0) return {};
  const named = namedTypes(names, place, translation);
  const schemas = members.filter(isSchema).map(translation.inPlace);
  if (schemas.length === 0) return named;
  return { anyOf: names.length > 0 ? [named, ...schemas] : schemas };
}

export function addType(translation: Translation): void {
  const { schema, draft } = translation.keywords;
  const type = schema.at("type");
  if (type) translation.allOf.push(typeSchema(type, translation));
  const disallowed = draft.draft3 && schema.at("disallow");
  if (disallowed) translation.allOf.push({ not: typeSchema(disallowed, translation) });
}

function addFormat({ keywords: { schema, draft }, output, own }: Translation): void {
  const place = schema.at("format");
  if (!place || typeof place.value !== "string" || draft.ignoresFormats) return;
  const format = draft.asBehatch ? BEHATCH_FORMATS.get(place.value) : place.value;
  if (format === "int32" || format === "int64")
    own.push(integerFormat(place, Number(format.slice(3))));
  else if (format) output.format = format;
}

export function addScalarRules(translation: Translation): void {
  const { keywords, output, own } = translation;
  own.push(...exactKeywords(keywords));
  for (const [keyword, since] of COUNTS) {
    const limit = keywords.read(keyword, NUMBER, since);
    if (limit) output[keyword] = approximate(limit.value as JsonNumber);
  }
  const pattern = keywords.read("pattern", STRING);
  if (pattern) output.pattern = markPattern(pattern.value as string, pattern, keywords.draft);
  addFormat(translation);
}
