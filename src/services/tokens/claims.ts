// Turns the claims that a user wrote into those of a token.
import { Failure } from "../../errors/failure";
import { parseJson } from "../../json/parse";
import { fromPlain } from "../../json/plain";
import { showJson } from "../../json/print";
import { isNumber, isObject, numberFrom, type Json, type JsonObject } from "../../json/value";
import { now } from "../../util/clock";

export type Render = (template: string) => string;

export const HOUR = 3600;
const TIMES = ["exp", "nbf", "iat"];
const ONE_PLACEHOLDER = /^\{\{(?!\s*[#^/!&])([^{}]+)\}\}$/;

export const seconds = (): number => Math.floor(now() / 1000);

function renderValue(value: Json, render: Render): Json {
  if (Array.isArray(value)) return value.map((item) => renderValue(item, render));
  if (isObject(value))
    return new Map(Array.from(value, ([key, child]) => [key, renderValue(child, render)]));
  if (typeof value !== "string") return value;
  const expression = ONE_PLACEHOLDER.exec(value)?.[1]?.trim();
  return expression ? parseJson(render(`{{ ${expression}|json_encode }}`)) : render(value);
}

/** An id is often a number, but RFC 7519 wants a string, and some verifiers insist on it. */
export function withTextSubject(claims: JsonObject): JsonObject {
  const subject = claims.get("sub");
  return isNumber(subject) ? new Map(claims).set("sub", String(subject)) : claims;
}

/** Claims from an option. A string that is one placeholder alone keeps the value's type. */
export function renderClaims(written: Record<string, unknown>, render: Render): JsonObject {
  const claims = renderValue(fromPlain(written, "The claims"), render) as JsonObject;
  return typeof written.sub === "string" ? withTextSubject(claims) : claims;
}

/** An API would refuse a token whose time is malformed, and so pass a test of its expiry. */
function timeOf(name: string, value: Json): Json {
  if (isNumber(value)) return value;
  if (typeof value === "string" && /^-?\d+$/.test(value)) return numberFrom(value);
  throw new Failure(
    `The claim "${name}" must be seconds since 1970, but it is ${showJson(value)}. Write it as {{ $now|date_modify('-1 hour')|date('U') }}.`,
  );
}

/** The defaults, with each of `layers` on top. A `null` leaves its claim out. */
export function mergeClaims(...layers: JsonObject[]): JsonObject {
  const iat = seconds();
  const defaults = Object.entries<Json>({ iat, exp: iat + HOUR });
  const merged = new Map([...defaults, ...layers.flatMap((layer) => [...layer])]);
  for (const [name, value] of merged) {
    if (value === null) merged.delete(name);
    else if (TIMES.includes(name)) merged.set(name, timeOf(name, value));
  }
  return merged;
}
