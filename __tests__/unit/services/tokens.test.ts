// The keys, claims and issuer of the `tokens` option. e2e/tokens.test.ts has an API verify them.
import { generateKeyPairSync } from "node:crypto";
import jwt from "jsonwebtoken";
import { engine } from "../../support/engine";
import { Project, temporaryFolder } from "../../support/project";

const load = (name: string) => engine<Record<string, CallableFunction & NewableFunction>>(name);
const { parseJson } = load("json/parse");
const { printJson } = load("json/print");
const { Secrets } = load("secrets/secrets");
const { mergeClaims, renderClaims } = load("services/tokens/claims");
const { generateKey, readPrivateKey } = load("services/tokens/keys");
const { tokensRule } = load("services/tokens/options");
const { Signer } = load("services/tokens/signer");
const { startTokens } = load("services/tokens/start");

test.each([
  [{ secret: "" }, '"tokens.secret" must be a string that is not empty, but it is empty.'],
  [{ secret: 5 }, "must be a string that is not empty, but it is of the type number."],
  [{ privateKey: 5 }, '"tokens.privateKey" must be a string'],
  [
    { secret: "a", algorithm: "HS1" },
    "one of HS256, HS384, HS512, RS256, RS384, RS512, PS256, PS384, PS512, ES256, ES384, ES512, EdDSA",
  ],
  [{ issuer: { env: undefined } }, '"tokens.issuer" needs "env" or "port"'],
])("the option %j is an error", (option, message) => {
  expect(() => tokensRule(option, "tokens")).toThrow(message);
});

test("an issuer needs only one of env and port", () => {
  expect(() => tokensRule({ issuer: { env: "A", port: undefined } }, "tokens")).not.toThrow();
});

describe("a key", () => {
  test.each([
    ["HS384", { type: "secret", symmetricKeySize: 64 }],
    ["EdDSA", { asymmetricKeyType: "ed25519" }],
    ["ES384", { asymmetricKeyDetails: { namedCurve: "secp384r1" } }],
  ])("that is made for %s fits it", async (algorithm, kind) => {
    expect(await generateKey(algorithm)).toMatchObject(kind);
  });

  const block = (label: string) => `-----BEGIN ${label}-----\nAAAA\n-----END ${label}-----\n`;

  test.each([
    [
      "OPENSSH PRIVATE KEY",
      /cannot be read \(.+\)\. Convert it with: ssh-keygen -p -m PKCS8 -f FILE$/,
    ],
    ["PRIVATE KEY", /^In the option "tokens\.privateKey": The key in .* cannot be read \(.+\)\.$/],
  ])("in a broken %s is an error", (label, message) => {
    const file = new Project(temporaryFolder()).write({ key: block(label) }).path("key");
    expect(() => readPrivateKey(file)).toThrow(message);
  });

  test("with a passphrase that cannot be rendered names that option", async () => {
    await expect(startTokens({ privateKey: "key", passphrase: "{{ unset }}" })).rejects.toThrow(
      'In the option "tokens.passphrase": ',
    );
  });
});

describe("claims", () => {
  const rendered = (claims: object) =>
    JSON.parse(printJson(renderClaims(claims, (text) => JSON.stringify(text))));

  test.each([
    ["{{  a }}", "{{ a|json_encode }}"],
    ...["{{ a }}!", "{{ #a }}", "{{!a}}"].map((text) => [text, JSON.stringify(text)]),
  ])("%j is rendered as %j", (a, result) => expect(rendered({ a })).toEqual({ a: result }));

  test("a sub that is written as a number stays one", () => {
    expect(rendered({ sub: 7 })).toEqual({ sub: 7 });
  });

  const merged = (claims: object) => mergeClaims(parseJson(JSON.stringify(claims)));

  test.each(["exp", "nbf", "iat"])("%s may be digits in a string", (name) => {
    expect(merged({ [name]: "-12" }).get(name)).toBe(-12);
  });

  test.each(["1 hour", "in 1", ["1"]].map((each) => [each]))("%j is no time", (exp) => {
    expect(() => merged({ exp })).toThrow(
      `"exp" must be seconds since 1970, but it is ${JSON.stringify(exp)}`,
    );
  });
});

describe("a signer", () => {
  const SECRET = "made-up words for signing";
  const { privateKey } = generateKeyPairSync("ed25519");
  const PEM = privateKey.export({ type: "pkcs8", format: "pem" }).toString();

  function signerOf(option: object, address: object = { algorithm: "HS256" }) {
    const secrets = new Secrets({ secrets: [], showSecrets: false });
    return { secrets, signer: new Signer(option, address, { secrets, env: {} }) };
  }

  test.each([
    [{ secret: SECRET }, undefined, SECRET],
    [{}, { privateKey: PEM }, PEM],
  ])("with %j hides its key as soon as a scenario begins", (option, address, key) => {
    const { signer, secrets } = signerOf(option, address);
    signer.begin();
    expect(secrets.hide(key)).not.toContain(key.trim());
  });

  test("hides its secret and the token when it signs outside a scenario", async () => {
    const { signer, secrets } = signerOf({ secret: SECRET });
    const token = await signer.signClaims({}, String);
    expect([SECRET, token].map(secrets.hide)).toEqual(["***", "***"]);
  });

  test.each([
    [{ nbf: 1 }, ["iat", "nbf"]],
    [{ iat: null }, []],
  ])("makes a token with %j expire a day ago, after %j", async (claims, earlier) => {
    const { signer } = signerOf({ secret: SECRET });
    const token = await signer.spoil(await signer.signClaims(claims, String), "expired");
    const { exp, ...others } = jwt.decode(token) as { exp: number };
    expect(exp).toBeLessThanOrEqual(Date.now() / 1000 - 24 * 3600);
    expect(others).toEqual(Object.fromEntries(earlier.map((name) => [name, exp - 3600])));
  });

  test("knows a token of another key", async () => {
    expect(await signerOf({ secret: SECRET }).signer.hasSigned(jwt.sign({}, "other"))).toBe(false);
  });
});

describe("an issuer", () => {
  async function ask(path: string) {
    let stop: () => unknown;
    const run = { onStop: (given) => (stop = given) };
    const address = await startTokens({ issuer: {}, algorithm: "EdDSA" }, run);
    const response = await fetch(address.issuer + path);
    const body = await response.json().finally(stop!);
    return { ...address, body, type: response.headers.get("content-type") };
  }

  test("has all that discovery requires, also after a double slash", async () => {
    const { issuer, body, type } = await ask("//.well-known/openid-configuration?a=1");
    expect(type).toBe("application/json");
    expect(body).toEqual({
      issuer,
      jwks_uri: `${issuer}/.well-known/jwks.json`,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      response_types_supported: ["code"],
      subject_types_supported: ["public"],
      id_token_signing_alg_values_supported: ["EdDSA"],
    });
  });

  test("names its key, and says that it signs", async () => {
    const { keyId, body } = await ask("/.well-known/jwks.json");
    expect(body.keys).toMatchObject([{ kid: keyId, alg: "EdDSA", use: "sig" }]);
  });

  test("says what it serves in place of another path", async () => {
    expect((await ask("/token")).body.error).toBe(
      "This issuer serves only /.well-known/openid-configuration, /.well-known/jwks.json, /protocol/openid-connect/certs.",
    );
  });
});
