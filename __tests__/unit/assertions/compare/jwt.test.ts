import { createHmac } from "node:crypto";
import { decodeJwt, jwtFunction } from "../../../../src/assertions/compare/jwt";
import { strictDifferences } from "../../../../src/assertions/compare/strict-contains";
import { expectError, json } from "../helpers";

const SECRET = "s".repeat(64);
const NOW = 2_000_000_000;
const encode = (value: unknown) => Buffer.from(JSON.stringify(value)).toString("base64url");

function token(claims: object, { alg = "HS256" as unknown, bits = 256, secret = SECRET } = {}) {
  const signed = `${encode({ alg })}.${encode(claims)}`;
  return `${signed}.${createHmac(`sha${bits}`, secret).update(signed).digest("base64url")}`;
}

const matcher = (claims = "{}", secret = SECRET) =>
  jwtFunction(new Map([["t", { secret, claims: json(claims) }]]), strictDifferences);
const check = (value: string, claims?: string, secret?: string) =>
  matcher(claims, secret)("t")!(value);

beforeEach(() => jest.spyOn(Date, "now").mockReturnValue(NOW * 1000 + 900));
afterEach(() => jest.restoreAllMocks());

test.each([256, 384, 512])("HS%i needs a secret of that many bits", (bits) => {
  const secret = "s".repeat(bits / 8);
  expect(check(token({ a: 1 }, { alg: `HS${bits}`, bits, secret }), "{}", secret)).toBe(true);
});

test("a short secret is refused", () => {
  expect(check(token({}, { alg: "HS512", bits: 512 }), "{}", "s".repeat(63))).toBe(
    "HS512 needs a secret of at least 64 bytes",
  );
  expectError(
    () => matcher("{}", "s".repeat(31))("t"),
    'The JWT "t" needs a secret of at least 32 bytes.',
  );
});

test.each([
  ["empty", () => token({}).replace(/[^.]*$/, "")],
  ["cut", () => token({}).slice(0, -1)],
  ["longer", () => `${token({})}A`],
  ["of another secret", () => token({}, { secret: "other" })],
  ["of other claims", () => token({}).replace(encode({}), encode({ a: 1 }))],
])("a signature that is %s is refused", (_, make) => {
  expect(check(make())).toBe("it is not signed with the registered secret");
});

test.each([["none"], ["RS256"], ["HS2560"], ["xHS256"], [["HS256"]], [null]])(
  "the algorithm %j is refused",
  (alg) => {
    expect(check(token({}, { alg }))).toBe(
      `its algorithm is ${JSON.stringify(alg)}, and not HS256, HS384 or HS512`,
    );
  },
);

test.each([
  [{ exp: NOW + 1, nbf: NOW, iat: NOW + 0.5 }, true],
  [{ exp: null }, true],
  [{ exp: NOW }, "its exp is in the past"],
  [{ nbf: NOW + 1 }, "its nbf is in the future"],
  [{ iat: NOW + 1 }, "its iat is in the future"],
  [{ nbf: "1" }, "its nbf is not a number"],
])("the times %j give %j", (claims, result) => {
  expect(check(token(claims))).toBe(result);
});

test("the registered claims are a subset", () => {
  expect(check(token({ a: 1, b: 2 }), '{"a": 1}')).toBe(true);
  expect(check(token({ a: 2 }), '{"a": 1}')).toBe(
    "its claims differ:\n  a   expected 1, received 2",
  );
});

test("anything else is no JWT", () => {
  const [object, list] = [encode({}), encode([])];
  for (const text of [
    "a.b",
    `${object}.${list}.x`,
    `${list}.${object}.x`,
    ` ${token({})}`,
    `${token({})}.x`,
  ])
    expect(decodeJwt(text)).toBeUndefined();
  expect(check("a.b.c")).toBe('"a.b.c" is not a JWT');
  expect(matcher()("t")!([token({})])).toMatch(/is not a JWT$/);
});

test("the name must be registered", () => {
  expectError(() => matcher()("u"), 'No JWT is registered as "u". Did you mean "t"?');
  expectError(
    () => jwtFunction(undefined, strictDifferences)("t"),
    "@jwt() works only in the contains steps, where a step registers its secret and claims.",
  );
});
