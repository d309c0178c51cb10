// Checks and options that would do nothing, and so are named.
import { doc, feature, run } from "../support/run";
import { json, serve } from "../support/servers";

const BODY = {
  password: "x",
  line1: 1,
  name: "a",
  users: [{ user_id: 1, roles: { admin: true } }],
};
const api = () =>
  serve((_seen, response) =>
    json(response, BODY, 200, { "X-Powered-By": "a", "Set-Cookie": "session=1" }),
  );

const document = (operation: object = {}) =>
  JSON.stringify({
    openapi: "3.1.0",
    info: { title: "t", version: "1" },
    components: { securitySchemes: { key: { type: "http", scheme: "bearer" } } },
    paths: { "/a": { get: { responses: { 204: { description: "" } }, ...operation } } },
  });

describe("a check for an absence", () => {
  async function warningsOf(...checks: string[]) {
    const { baseUri } = await api();
    const S = ['When I send a GET request to "/a"', ...checks].join("\nThen ");
    const steps =
      'Then("no matcher finds it", ({ response }) => expect(response).not.toExposeKeys(["pasword"]));';
    const result = await run(feature({ S }), { baseUri, dialect: "strict" }, { steps });
    expect(result.passed).toEqual(["S"]);
    return result.stderr.match(/^behat-api-jest: .*/gm) ?? [];
  }

  test("names its line and the key that is there", async () => {
    expect(await warningsOf('the JSON node "pasword" should not exist')).toEqual([
      expect.stringMatching(
        /a\.feature:4: the check passes because there is no key "pasword", but there is "password"\. Is it misspelt\?$/,
      ),
    ]);
  });

  test.each([
    ['the JSON node "users[0].userId" should not exist', "user_id"],
    ['the JSON node "usres[0].salt" should not exist', "users"],
    ['the JSON node "$.users[*].roles.amdin" should not exist', "admin"],
    ['the JSON node "$..amdin" should not exist', "admin"],
    [`the JSONPath "$.users[*]['role'].admin" should select 0 nodes`, "roles"],
    ['the response should not expose "salt, Password"', "password"],
    ['the header "X-Powerd-By" should not exist', "x-powered-by"],
    ['the cookie "sesion" should not exist', "session"],
    [`the response body does not contain JSON:${doc('{"users":[{"userId":1}]}')}`, "user_id"],
    ["no matcher finds it", "password"],
  ])("warns in: %s", async (check, present) => {
    expect(await warningsOf(check)).toEqual([expect.stringContaining(`but there is "${present}"`)]);
  });

  test.each([
    [
      'the XML element "//user/pasword" should not exist',
      'element "pasword", but there is "password"',
    ],
    [
      'the XML attribute "secert" on element "user" should not exist',
      'attribute "secert", but there is "secret"',
    ],
  ])("warns in: %s", async (check, warning) => {
    const xml = '<all><user secret="1"><password/></user></all>';
    const { baseUri } = await serve((_seen, response) => response.end(xml));
    const { stderr } = await run(feature({ S: `When I request "/a"\nThen ${check}` }), { baseUri });
    expect(stderr).toContain(`there is no ${warning}`);
  });

  test("is silent beside other names", async () => {
    const paths = [
      "line2",
      "game",
      "salt",
      "users[1]",
      "users[0].pasword",
      "$.users[?@.x]",
      "$[3]",
    ];
    expect(
      await warningsOf(...paths.map((path) => `the JSON node "${path}" should not exist`)),
    ).toEqual([]);
  });
});

test.each([
  [{}, true],
  [{ security: [{ key: [] }, {}] }, true],
  [{ security: [{ key: [] }] }, false],
])("checkSecurity with the operation %j warns: %s", async (operation, warns) => {
  const files = {
    "a.feature": feature({ S: "* I wait 0 seconds" }),
    "o.json": document(operation),
  };
  const { stderr } = await run(files, { openapi: { path: "o.json", checkSecurity: true } });
  expect(stderr.includes('"openapi.checkSecurity" checks nothing')).toBe(warns);
});

test.each([
  ["pasword", true],
  ["userId", true],
  ["user", false],
  ["rules", false],
])("forbiddenKeys with %j warns of a near-miss: %s", async (key, warns) => {
  const { baseUri } = await api();
  const { stderr } = await run(feature({ S: 'When I request "/a"' }), {
    baseUri,
    forbiddenKeys: [key],
  });
  expect(stderr.includes(`"forbiddenKeys" has "${key}"`)).toBe(warns);
});

describe("createApi", () => {
  async function calling(own: object, configured: object = {}, request: object = {}) {
    const { baseUri } = await api();
    const call = `require("behat-api-jest").createApi(${JSON.stringify(own)}).get("/a", ${JSON.stringify(request)})`;
    const files = { "a.test.js": `test("t", () => ${call});`, "o.json": document() };
    return run(files, { baseUri, ...configured });
  }

  describe.each([
    ["forbiddenKeys", { forbiddenKeys: ["password"] }, 'The "forbiddenKeys" option forbids it.'],
    ["openapi", { openapi: "o.json" }, "breaks the OpenAPI contract of GET /a"],
  ])("and %s", (name, options, message) => {
    test("applies its own", async () => {
      expect((await calling(options)).message("t")).toContain(message);
    });

    test("warns of a response that breaks the configured one", async () => {
      const result = await calling({}, options);
      expect(result.passed).toEqual(["t"]);
      expect(result.stderr).toContain(`GET /a → 200 would fail a scenario by the "${name}" option`);
    });

    test("leaves out a request with contract: false", async () => {
      expect((await calling(options, {}, { contract: false })).passed).toEqual(["t"]);
    });
  });

  test("is silent about a response that keeps the configured options", async () => {
    const openapi = { path: "o.json", warnOnly: ["undocumented-status"] };
    const { stderr } = await calling({ timeout: 9999 }, { forbiddenKeys: ["salt"], openapi });
    expect(stderr).not.toContain("createApi");
  });

  test.each([
    ["variables", { variables: { a: 1 } }],
    ["openapi.url", { openapi: { url: "/o.json" } }],
  ])("warns that it ignores %s", async (name, options) => {
    expect((await calling(options)).stderr).toContain(`createApi() ignores its "${name}" option`);
  });
});
