import { JsonSyntaxError } from "../../errors/json-syntax-error";
import type { Field } from "../../http/form";
import type { HeaderList } from "../../http/headers";
import { tryParseJson } from "../../json/parse";
import type { Json } from "../../json/value";
import { quote } from "../../text/words";
import type { Draft } from "../schema/drafts";
import { findViolations } from "../schema/validate";
import { Expectation } from "./expectation";
import { violation, type Finding } from "./findings";
import { isJsonType, parseMediaType } from "./media-types";
import type { Parameter } from "./model";
import { readFields, readNamed, readText, splitPair, withoutBrackets } from "./text-values";

/** The fields of one part of a message, such as its query. */
export interface Sent {
  fields: Field[];
  /** The names that other parameters and security schemes have there. */
  taken?: string[];
}

/** A value that cannot be read in the way that the document says. */
class Malformed {
  constructor(readonly problem: string) {}
}

type Reading = Json | Malformed | undefined;

/** An exploded object has no name of its own: its keys stand among the other fields. */
function readSpread({ fields, taken = [] }: Sent, expected: Expectation): Json | undefined {
  const isOwn = (key: string): boolean => {
    const names = [key, withoutBrackets(key)];
    if (names.some((name) => expected.declares(name))) return true;
    return expected.isMap && !names.some((name) => taken.includes(name));
  };
  const own = fields.filter(([key]) => isOwn(key));
  return own.length > 0 ? readFields(own, expected) : undefined;
}

function readAmong(sent: Sent, parameter: Parameter, expected: Expectation): Json | undefined {
  const { name, style, explode } = parameter;
  const value = readNamed(sent.fields, name, parameter, expected);
  const spreads = explode && ["form", "cookie", "matrix"].includes(style);
  if (value !== undefined || !spreads || !expected.types.has("object")) return value;
  return readSpread(sent, expected);
}

/** A path segment that starts with `.` or `;`. */
function readPrefixed(text: string, parameter: Parameter, expected: Expectation): Reading {
  const { name, style } = parameter;
  const prefix = style === "label" ? "." : ";";
  if (!text.startsWith(prefix))
    return new Malformed(`expected the ${style} style, received ${quote(text)}`);
  const rest = text.slice(1);
  if (style === "matrix")
    return readAmong({ fields: rest.split(";").map(splitPair) }, parameter, expected);
  // Releases of the specification differ on whether dots or commas part a label's words.
  const readings = [parameter.explode, true].map(
    (explode) => readNamed([[name, rest]], name, { style, explode }, expected) ?? null,
  );
  return expected.best(readings);
}

function readContent(text: string, range: string, expected: Expectation): Reading {
  if (!isJsonType(parseMediaType(range).essence)) return readText(text, expected);
  const json = tryParseJson(text);
  return json instanceof JsonSyntaxError ? new Malformed(`is not JSON: ${json.message}`) : json;
}

/** A list in a cookie is most often one cookie with commas, whatever `explode` says. */
function readCookie(sent: Sent, parameter: Parameter, expected: Expectation): Reading {
  const readings = [parameter, { ...parameter, explode: false }]
    .map((variant) => readAmong(sent, variant, expected))
    .filter((reading) => reading !== undefined);
  return expected.best(readings);
}

function readParameter(sent: Sent, parameter: Parameter, draft: Draft): Reading {
  const { name, location, style, content, schema } = parameter;
  const expected = Expectation.of(schema, draft);
  const text = sent.fields.find(([key]) => key === name)?.[1];
  if (content) return text === undefined ? undefined : readContent(text, content.range, expected);
  if (text !== undefined && (style === "label" || style === "matrix"))
    return readPrefixed(text, parameter, expected);
  return (location === "cookie" ? readCookie : readAmong)(sent, parameter, expected);
}

function isAllowedEmpty({ name, place }: Parameter, { fields }: Sent): boolean {
  if (place.get("allowEmptyValue") !== true) return false;
  const own = fields.filter(([key]) => key === name);
  return own.length > 0 && own.every(([, text]) => text === "");
}

/** `label` names the parameter in a message. */
export function checkParameter(
  parameter: Parameter,
  sent: Sent,
  draft: Draft,
  label: string,
): Finding[] {
  const { required, schema, place } = parameter;
  if (isAllowedEmpty(parameter, sent)) return [];
  const value = readParameter(sent, parameter, draft);
  if (value === undefined) return required ? [violation(label, "missing", place)] : [];
  if (value instanceof Malformed) return [violation(label, value.problem, place)];
  return schema ? findViolations(schema, draft, value, label) : [];
}

function headerFields(name: string, headers: HeaderList): Field[] {
  const lines = headers.values(name);
  // Set-Cookie is the one header whose lines cannot be joined.
  const isJoined = lines.length > 1 && name.toLowerCase() !== "set-cookie";
  return (isJoined ? [lines.join(", ")] : lines).map((line) => [name, line]);
}

export function checkHeaders(
  documented: Parameter[],
  headers: HeaderList,
  draft: Draft,
  label: string,
): Finding[] {
  return documented.flatMap((header) => {
    const fields = headerFields(header.name, headers);
    return checkParameter(header, { fields }, draft, `${label} ${header.name}`);
  });
}
