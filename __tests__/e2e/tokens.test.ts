import { generateKeyPairSync, type KeyObject } from "node:crypto";
import jwt from "jsonwebtoken";
import { doc, feature, project, run } from "../support/run";
import { closedAddress, json, serve } from "../support/servers";

const SECRET = "made-up words for signing";
const lines = (...steps: string[]) => steps.map((step) => `* ${step.trim()}`).join("\n");
const get = (url: string) => `I send a GET request to "${url}"`;
const AS_ADA = 'I am logged in as "ada"';
const INVALID = "the same request should be refused with an invalid token";
const users = { ada: { claims: { sub: "ada" } } };
const ec = (namedCurve: string) => generateKeyPairSync("ec", { namedCurve });
const RSA = generateKeyPairSync("rsa", { modulusLength: 2048 });
const P256 = ec("P-256");
const pem = (key: KeyObject, more = {}) =>
  key.export({ type: key.type === "public" ? "spki" : "pkcs8", format: "pem", ...more }).toString();
const ENCRYPTED = pem(P256.privateKey, { cipher: "aes-128-cbc", passphrase: "open sesame" });

/** Runs the steps against an API that verifies with this key, and gives the tokens that it took. */
async function play(
  steps: string[],
  options: object,
  key: string | KeyObject = SECRET,
  files = {},
) {
  const verified: jwt.Jwt[] = [];
  const { baseUri, requests } = await serve(({ headers }, response) => {
    const token = headers.cookie?.slice("jwt=".length) ?? headers.authorization?.slice(7) ?? "";
    try {
      verified.push(jwt.verify(token, key, { complete: true }));
      json(response, { echo: [token, SECRET] }, 200, { "Set-Cookie": `jwt=${token}` });
    } catch {
      json(response, {}, 401);
    }
  });
  const result = await run(
    { "a.feature": feature({ s: lines(...steps) }), ...files },
    {
      baseUri,
      dialect: "strict",
      cookies: false,
      tokens: { secret: "{{ env.K }}" },
      users,
      ...options,
    },
    { env: { K: SECRET, PHRASE: "open sesame", NONE: "" } },
  );
  return { ...result, requests, verified, claims: verified[0]?.payload as jwt.JwtPayload };
}

test.each<[string, object, KeyObject | undefined, string?]>([
  ["HS256", { secret: SECRET }, undefined, ""],
  ["HS512", { secret: SECRET, algorithm: "HS512" }, undefined, ""],
  ["RS256", {}, RSA.publicKey, pem(RSA.privateKey, { type: "pkcs1" })],
  ["ES256", { passphrase: "{{ env.PHRASE }}" }, P256.publicKey, ENCRYPTED],
  ...Object.entries({ ES384: ec("P-384"), ES512: ec("P-521") }).map(
    ([name, pair]): [string, object, KeyObject, string] => [
      name,
      {},
      pair.publicKey,
      `\uFEFF${pem(pair.privateKey, { type: "sec1" }).replaceAll("\n", "\r\n")}`,
    ],
  ),
])(
  "jsonwebtoken takes a token in %s, and none of the invalid ones",
  async (alg, option, key, file) => {
    const tokens = { ...option, ...(file && { privateKey: "key.pem" }) };
    const { passed, verified } = await play([AS_ADA, get("/"), INVALID], { tokens }, key, {
      "key.pem": file ?? "",
    });
    expect(passed).toEqual(["s"]);
    expect(verified.map(({ header }) => header)).toEqual([{ alg, typ: "JWT" }]);
  },
);

test("an RSA key signs PS384 too", async () => {
  const tokens = { privateKey: "k", algorithm: "PS384" };
  const { verified } = await play([AS_ADA, get("/")], { tokens }, RSA.publicKey, {
    k: pem(RSA.privateKey),
  });
  expect(verified[0].header.alg).toBe("PS384");
});

describe("claims", () => {
  const variables = { ada: { id: 7, roles: ["a"], name: 'A "d" a' } };

  test("a token is good for an hour from now", async () => {
    const before = Math.floor(Date.now() / 1000);
    const { claims } = await play([AS_ADA, get("/")], {});
    expect(claims).toEqual({ sub: "ada", iat: expect.any(Number), exp: claims.iat! + 3600 });
    expect(claims.iat).toBeGreaterThanOrEqual(before);
  });

  test("one placeholder alone keeps its type, but not in sub", async () => {
    const claims = {
      sub: "{{ ada.id }}",
      id: "{{ada.id}}",
      realm: { roles: "{{ ada.roles }}", names: ["{{ ada.name }}"] },
      label: "#{{ ada.id }}",
      nbf: "{{ '5' }}",
      iat: null,
      exp: null,
      aud: null,
    };
    const tokens = { secret: SECRET, claims: { aud: "{{ unknown }}", org: "{{ ada.id }}" } };
    const result = await play([AS_ADA, get("/")], {
      variables,
      tokens,
      users: { ada: { claims } },
    });
    expect(result.claims).toEqual({
      sub: "7",
      id: 7,
      realm: { roles: ["a"], names: ['A "d" a'] },
      label: "#7",
      nbf: 5,
      org: 7,
    });
  });

  test.each([
    ["{{ ada.id }}", "7"],
    ["7", 7],
  ])("a sub of %s in a doc string is %j", async (written, sub) => {
    const step = `I am using a token with the claims:${doc(`{"sub": ${written}}`)}`;
    expect((await play([step, get("/")], { variables })).claims.sub).toBe(sub);
  });

  test("a large number keeps its digits", async () => {
    const step = `I am using a token with the claims:${doc('{"id": 9007199254740993}')}`;
    const { requests } = await play([step, get("/")], {});
    const [, payload] = requests[0].headers.authorization!.split(".");
    expect(Buffer.from(payload, "base64url").toString()).toContain('"id":9007199254740993');
  });
});

test("login.send carries a signed token", async () => {
  const login = { send: { Cookie: "jwt={{ token }}" } };
  const { passed, requests } = await play([AS_ADA, get("/"), INVALID], { login });
  expect(passed).toEqual(["s"]);
  expect(requests[0].headers).not.toHaveProperty("authorization");
});

test("a token that the API has put in a cookie is made invalid too", async () => {
  const { passed, requests } = await play([AS_ADA, get("/"), get("/"), INVALID], { cookies: true });
  expect(passed).toEqual(["s"]);
  expect(requests.at(-1)!.headers.cookie).toMatch(/^jwt=ey.*\.$/);
});

test("a user whose sub is empty is not thereby refused", async () => {
  const { message } = await play(
    [AS_ADA, get("/"), 'the same request should be refused for "lee"'],
    {
      users: { ...users, lee: { claims: { sub: "{{ env.NONE }}", exp: 1 } } },
    },
  );
  expect(message("s")).toContain('"users.lee.claims.sub" is empty');
});

test("scenarios that run at once each have their own token, also from step() and in within", async () => {
  const { baseUri } = await serve(({ headers }, response) =>
    json(response, jwt.verify(headers.authorization!.slice(7), SECRET)),
  );
  const as = (name: string) =>
    lines(
      `I am "${name}"`,
      get("/"),
      `within 5 seconds, the JSON node "sub" should be equal to "${name}"`,
    );
  await project(
    { "a.feature": feature({ a: as("ada"), b: as("lee"), c: as("kim") }) },
    { baseUri, concurrency: 3, tokens: { secret: SECRET } },
  )
    .withSteps(({ Given }) =>
      Given("I am {string}", ({ step }, sub) =>
        step("I am using a token with the claims:", JSON.stringify({ sub })),
      ),
    )
    .passes(3);
});

test("the secret and the tokens are hidden", async () => {
  const { message, stderr } = await play([AS_ADA, get("/"), "the response code is 500"], {});
  expect(message("s")).toMatch(/"echo": \[\s+"\*{3}",\s+"\*{3}"/);
  expect(stderr).not.toMatch(/made-up|eyJ/);
});

test("the passphrase is hidden before any token is signed", async () => {
  const tokens = { privateKey: "k", passphrase: "{{ env.PHRASE }}" };
  const { message } = await play([get("/?q=open sesame")], { tokens }, SECRET, { k: ENCRYPTED });
  expect(message("s")).toContain("?q=***");
});

test.each([
  [{ secret: "{{ env.UNSET }}" }, '"tokens.secret": The environment variable "UNSET" is not set'],
  [{ secret: "{{ env.NONE }}" }, 'The option "tokens.secret" is empty'],
  [{ secret: "a", claims: { aud: "{{ x }}" } }, '"tokens.claims": The template variable "x"'],
])("%j fails the step that signs", async (tokens, reason) => {
  expect((await play([AS_ADA], { tokens })).message("s")).toContain(reason);
});

test("the steps say that they need the option", async () => {
  const { message } = await play([get("/"), INVALID], { tokens: undefined, users: {} });
  expect(message("s")).toContain('Signing a token needs the "tokens" option');
});

test.each<[object | undefined, string, string?]>(
  [
    [undefined, '"users.ada.claims" needs a key to be signed with'],
    [{}, '"tokens" needs "secret", "privateKey" or "issuer"'],
    [{ secret: "a", issuer: { port: 1 } }, 'has both "secret" and "issuer"'],
    [{ secret: "a", passphrase: "b" }, '"tokens.passphrase" goes only with "privateKey"'],
    [{ issuer: {} }, '"tokens.issuer" needs "env" or "port"'],
    [{ secret: "a", algorithm: "none" }, '"tokens.algorithm" must be one of HS256'],
    [
      { secret: "a", algorithm: "RS256" },
      'is RS256, which signs with a "privateKey" or an "issuer"',
    ],
    [{ privateKey: "k", algorithm: "HS256" }, 'is HS256, which signs with a "secret"'],
    [{ privateKey: ENCRYPTED }, "must be the path of a PEM file, but it is the key itself"],
    [{ privateKey: "missing.pem" }, "missing.pem: there is no such file"],
    [{ privateKey: "k" }, "holds no PEM block, and a private key is needed", "hello"],
    [{ privateKey: "k" }, "holds a public key, and a private key is needed", pem(RSA.publicKey)],
    [{ privateKey: "k" }, "cannot be read", pem(P256.privateKey).replace(/\n.{9}/, "\n")],
    [{ privateKey: "k" }, 'is encrypted. Set "tokens.passphrase"', ENCRYPTED],
    [{ privateKey: "k", passphrase: "guess" }, "The passphrase does not open the key", ENCRYPTED],
    [{ privateKey: "k", passphrase: "{{ env.UNSET }}" }, '"UNSET" is not set', ENCRYPTED],
    [{ privateKey: "k", algorithm: "ES384" }, "signs only with ES256", pem(P256.privateKey)],
    [{ privateKey: "k" }, "is of the type secp256k1", pem(ec("secp256k1").privateKey)],
    [
      { privateKey: "k" },
      "has 512 bits",
      pem(generateKeyPairSync("rsa", { modulusLength: 512 }).privateKey),
    ],
  ].map(([tokens, reason, file]) => [reason, tokens, file] as never),
)("the run does not start: %s", async (reason, tokens, file = "") => {
  const { stderr, tests, code } = await play([get("/")], { tokens }, SECRET, { k: file });
  expect(stderr).toContain(reason);
  expect({ tests, code }).toEqual({ tests: [], code: 1 });
});

describe("an issuer", () => {
  /** Reads the discovery document as it starts, and each key through jwks-rsa. */
  const APP = `const jwt = require("jsonwebtoken"), { JwksClient } = require("jwks-rsa");
    module.exports = async () => {
      const { issuer, jwks_uri } = await (await fetch(process.env.ISSUER + "/.well-known/openid-configuration")).json();
      const client = new JwksClient({ jwksUri: jwks_uri });
      const keyOf = ({ kid }, done) => client.getSigningKey(kid).then((key) => done(null, key.getPublicKey()), done);
      return ({ headers }, response) => jwt.verify(headers.authorization.slice(7), keyOf, { issuer, audience: "shop" },
        (error) => response.writeHead(error ? 401 : 200).end(error?.message));
    };`;

  test.each([undefined, "ES256"])(
    "is trusted by a JWKS client, with the algorithm %s",
    (algorithm) =>
      project(
        { "app.js": APP, "a.feature": feature({ s: lines(AS_ADA, get("/"), INVALID) }) },
        {
          app: "app.js",
          users,
          tokens: { issuer: { env: "ISSUER" }, algorithm, claims: { aud: "shop" } },
        },
      ).passes(1),
  );

  test("serves public keys on its fixed port, where Auth0 and Keycloak have them", async () => {
    const baseUri = await closedAddress();
    const tokens = { issuer: { port: Number(new URL(baseUri).port) }, algorithm: "EdDSA" };
    const hasKey = [
      'the JSON node "keys[0].crv" should be equal to "Ed25519"',
      'the response should not expose "d"',
    ];
    const source = feature({
      auth0: lines(get("/.well-known/jwks.json?x"), ...hasKey),
      keycloak: lines(AS_ADA, get("/protocol/openid-connect/certs"), ...hasKey),
      other: lines(get("/token"), "the response code is 404"),
    });
    await project({ "a.feature": source }, { baseUri, tokens, users }).passes(3);
    await expect(fetch(baseUri)).rejects.toThrow("fetch failed");
  });

  test("whose port is taken stops the run", async () => {
    const port = Number(new URL((await serve()).baseUri).port);
    const { stderr } = await play([AS_ADA], { tokens: { issuer: { port }, algorithm: "ES256" } });
    expect(stderr).toContain(`"tokens.issuer" cannot listen on port ${port}`);
  });
});

test("signToken() signs in a plain test, with a secret from a set-up file", () =>
  project(
    {
      "env.js": 'process.env.K = "from a set-up file";',
      "a.test.js": `const { signToken } = require("behat-api-jest");
        test("signs", async () => expect(require("jsonwebtoken").verify(await signToken({ sub: "{{ a }}", iat: null, exp: null }), process.env.K))
          .toEqual({ iss: "shop", sub: "{{ a }}" }));
        test("needs claims", () => expect(signToken("ada")).rejects.toThrow("signToken() takes claims"));`,
    },
    { tokens: { secret: "{{ env.K }}", claims: { iss: "shop" } } },
    { setupFiles: ["./env.js"] },
  ).passes(2));

test("the unsigned token has the algorithm none, which is what a careless API accepts", async () => {
  const { requests } = await play([AS_ADA, get("/me"), INVALID], {});
  const tokens = requests.map(({ headers }) => headers.authorization!.slice("Bearer ".length));
  const unsigned = tokens.find((token) => token.endsWith("."))!;
  expect(jwt.verify(unsigned, "", { algorithms: ["none"] })).toMatchObject({ sub: "ada" });
});
