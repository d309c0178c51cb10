import { createHmac } from "node:crypto";
import { Failure } from "../../errors/failure";
import { approximate } from "../../json/numbers";
import { tryParseJson } from "../../json/parse";
import { showJson } from "../../json/print";
import { isEmptyContainer, isNumber, isObject, type Json, type JsonObject } from "../../json/value";
import { didYouMean, quote } from "../../text/words";
import { now } from "../../util/clock";
import { listDifferences, type Difference } from "../verdict";
import type { MatcherFunction } from "./matcher-functions";

export interface ExpectedJwt {
  secret: string;
  claims: Json;
}

/** A token's header and claims, unverified. */
export function decodeJwt(token: string): { header: JsonObject; claims: JsonObject } | undefined {
  if (!/^[\w-]+\.[\w-]+\.[\w-]*$/.test(token)) return undefined;
  const [header, claims] = token
    .split(".", 2)
    .map((part) => tryParseJson(Buffer.from(part, "base64url").toString()));
  return isObject(header) && isObject(claims) ? { header, claims } : undefined;
}

function signatureProblem(token: string, algorithm: Json, secret: string): string | undefined {
  const bits = typeof algorithm === "string" ? /^HS(256|384|512)$/.exec(algorithm)?.[1] : undefined;
  if (!bits) return `its algorithm is ${showJson(algorithm)}, and not HS256, HS384 or HS512`;
  if (Buffer.byteLength(secret) * 8 < Number(bits))
    return `HS${bits} needs a secret of at least ${Number(bits) / 8} bytes`;
  const signed = token.slice(0, token.lastIndexOf("."));
  const signature = createHmac(`sha${bits}`, secret).update(signed).digest("base64url");
  return token === `${signed}.${signature}`
    ? undefined
    : "it is not signed with the registered secret";
}

function timeProblem(claims: JsonObject): string | undefined {
  const second = Math.floor(now() / 1000);
  for (const name of ["exp", "nbf", "iat"]) {
    const time = claims.get(name) ?? null;
    if (time === null) continue;
    if (!isNumber(time)) return `its ${name} is not a number`;
    if (name === "exp" ? approximate(time) <= second : Math.floor(approximate(time)) > second) {
      return `its ${name} is in the ${name === "exp" ? "past" : "future"}`;
    }
  }
  return undefined;
}

function registeredAs(
  name: string,
  jwts: ReadonlyMap<string, ExpectedJwt> | undefined,
): ExpectedJwt {
  if (!jwts)
    throw new Failure(
      "@jwt() works only in the contains steps, where a step registers its secret and claims.",
    );
  const expected = jwts.get(name);
  if (!expected)
    throw new Failure(`No JWT is registered as ${quote(name)}.${didYouMean(name, jwts.keys())}`);
  // No token could match, so a negated check could never fail.
  if (Buffer.byteLength(expected.secret) < 32)
    throw new Failure(`The JWT ${quote(name)} needs a secret of at least 32 bytes.`);
  return expected;
}

export function jwtFunction(
  jwts: ReadonlyMap<string, ExpectedJwt> | undefined,
  findMissing: (expected: Json, actual: Json) => Difference[],
): MatcherFunction {
  return (name) => {
    const expected = registeredAs(name, jwts);
    return (actual) => {
      const decoded = typeof actual === "string" ? decodeJwt(actual) : undefined;
      if (!decoded) return `${showJson(actual)} is not a JWT`;
      const problem =
        signatureProblem(String(actual), decoded.header.get("alg") ?? null, expected.secret) ??
        timeProblem(decoded.claims);
      if (problem) return problem;
      const differences = isEmptyContainer(expected.claims)
        ? []
        : findMissing(expected.claims, decoded.claims);
      return differences.length === 0 || `its claims differ:\n${listDifferences(differences)}`;
    };
  };
}
