import { percentDecode } from "../http/url";
import type { SecretNames } from "./names";

/** A value that stands under a secret name in a text. */
interface NamedValue {
  start: number;
  end: number;
  /** The value without its JSON or URL escapes. */
  value: string;
  /** A bare JSON number. */
  unquoted?: boolean;
}

const JSON_TOKEN =
  /\s*(?:"((?:[^"\\\n…]|\\.)*)(?:"(\s*:)?|…|$)|(-?\d[\d.eE+-]*)|([[{])|([\]}])|,|true|false|null)/y;
/** A placeholder or a matcher function stands for the secret and is none. */
const STAND_IN = /^(\{\{.*\}\}|@\w+\(.*\)|<re>.*<\/re>|\*\*\*|)$/s;

function unescapeJson(text: string): string {
  try {
    return JSON.parse(`"${text}"`) as string;
  } catch {
    return text;
  }
}

/**
 * The scalars of the JSON value that starts at `position`. The text need not be whole or valid
 * JSON.
 */
function scalarsFrom(text: string, position: number): { scalars: NamedValue[]; end: number } {
  const scalars: NamedValue[] = [];
  let depth = 0;
  do {
    JSON_TOKEN.lastIndex = position;
    const token = JSON_TOKEN.exec(text);
    if (!token) break;
    const [whole, string, colon, number, opener, closer] = token;
    const start = position + whole.length - whole.trimStart().length;
    position += whole.length;
    if (string !== undefined && !colon)
      scalars.push({
        start: start + 1,
        end: start + 1 + string.length,
        value: unescapeJson(string),
      });
    if (number) scalars.push({ start, end: position, value: number, unquoted: true });
    depth += Number(Boolean(opener)) - Number(Boolean(closer));
  } while (depth > 0);
  return { scalars, end: position };
}

/** Finds secrets by their names in JSON, queries, forms and XML, wherever these stand in a text. */
export function findNamedValues(text: string, names: SecretNames): NamedValue[] {
  if (!names.anywhere.test(text)) return [];
  const found: NamedValue[] = [];
  const named =
    /"([^"\\\n]{1,100})"\s*:|(?<![\w.%[\]-])([\w.%[\]-]{1,100})=(?:"([^"\n]*)|([^&\s"'<>…]*))|<([\w:.-]{1,100})>([^<\n]*)(?=<\/)/g;
  for (let match = named.exec(text); match; match = named.exec(text)) {
    const [, key, field, attribute, encoded, element, content] = match;
    const written = attribute ?? encoded ?? content ?? "";
    const end = named.lastIndex;
    if (!names.has(key ?? field ?? element ?? "")) named.lastIndex -= written.length;
    else if (key === undefined) {
      found.push({
        start: end - written.length,
        end,
        value: encoded ? percentDecode(encoded.replaceAll("+", " ")).toString() : written,
      });
    } else {
      const { scalars, end: valueEnd } = scalarsFrom(text, end);
      for (const scalar of scalars) found.push(scalar);
      named.lastIndex = valueEnd;
    }
  }
  return found.filter(({ value }) => !STAND_IN.test(value) && !value.startsWith("{{"));
}

export const isStandIn = (value: string): boolean => STAND_IN.test(value);
