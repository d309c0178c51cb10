// `the same request should be refused for …` must not pass because that user is anonymous.
import { feature, run } from "../support/run";
import { json, serve } from "../support/servers";

const lines = (...steps: string[]) => steps.map((step) => `* ${step}`).join("\n");
const get = (url: string) => `I send a GET request to "${url}"`;
const as = (name: string) => `I am logged in as "${name}"`;
const REFUSED = 'the same request should be refused for "lee"';
const AS_KIM = lines('I am using the bearer token "kims-token"', get("/file"), REFUSED);
const JWT = `${Buffer.from('{"alg":"none"}').toString("base64url")}.e30.`;
const COOKIE = { "Set-Cookie": "sid=s1; Path=/" };

interface Setting {
  lee?: object;
  /** The response to the login. */
  body?: unknown;
  headers?: object;
  /** What everyone but kim gets. */
  status?: number;
}

async function refuse({
  lee = { login: { name: "lee" } },
  body = {},
  headers,
  status = 401,
}: Setting) {
  const { baseUri } = await serve((seen, response) =>
    seen.url === "/login"
      ? json(response, body, 200, headers)
      : json(response, {}, seen.headers.authorization === "Bearer kims-token" ? 200 : status),
  );
  return run(
    feature({ s: AS_KIM, again: AS_KIM }),
    { baseUri, users: { lee } },
    { env: { NONE: "" } },
  );
}

test.each<[string, Setting]>([
  ['the JSON node "accessToken"', { body: { accessToken: "t1" }, headers: COOKIE }],
  ['the JSON node "data.x"', { body: { data: { x: JWT } }, headers: COOKIE }],
  ['the JSON node "access_token"', { body: { token: "t1", access_token: "t2" } }],
  ['the header "Authorization"', { headers: { ...COOKIE, Authorization: "Bearer t1" } }],
  ['the header "X-Auth-Token"', { headers: { ...COOKIE, "X-Auth-Token": "t1" } }],
  ["its body", { body: "0123456789abcdef", headers: COOKIE }],
  [
    'the JSON node "jwt"',
    { body: { jwt: "t1" }, headers: { "Set-Cookie": "r=1; Path=/r" }, status: 403 },
  ],
])("a login's token in %s that was not sent fails it", async (where, setting) => {
  expect((await refuse(setting)).message("s")).toContain(
    `the response to the login has a token in ${where}, and the request did not carry it`,
  );
});

test.each([401, 404])(
  "a session whose cookies are for another path fails it on a %i",
  async (status) => {
    const { message } = await refuse({ headers: { "Set-Cookie": "r=1; Path=/refresh" }, status });
    expect(message("s")).toContain(
      "none of the cookies that the login has set applies to this URL",
    );
  },
);

test.each<[string, Setting]>([
  ['"users.lee.headers.X-Api-Key"', { lee: { headers: { "X-Api-Key": "{{ env.NONE }}" } } }],
  [
    '"users.lee.headers.X-Who"',
    { lee: { headers: { "X-Who": "id {{ env.NONE }}", A: "b" } }, status: 403 },
  ],
  [
    'the header "Authorization"',
    { lee: { headers: { Authorization: "Bearer undefined", A: "b" } } },
  ],
  ['the header "Cookie"', { lee: { headers: { Cookie: "sid=" } } }],
  ['the header "X-Who"', { lee: { headers: { "X-Who": "" } } }],
  [
    '"users.lee.login.password"',
    { lee: { login: { password: "{{ env.NONE }}" } }, headers: COOKIE },
  ],
])("an empty credential in %s fails it", async (where, setting) => {
  expect((await refuse(setting)).message("s")).toContain(`not logged in: ${where} is empty.`);
});

test.each<Setting>([
  { body: { token: "t1", refreshToken: "t2", id_token: JWT, token_type: "Bearer" } },
  { body: { csrfToken: "t1", auth: "is done" }, headers: COOKIE },
  { body: { sessionId: "s1" }, headers: COOKIE },
  { lee: { headers: { "X-Api-Key": "k1", "X-Trace": "" } } },
])("a 401 to %j passes, with one warning", async (setting) => {
  const { passed, stderr } = await refuse(setting);
  expect(passed).toEqual(["s", "again"]);
  expect(stderr.match(/passed on a 401/g)).toHaveLength(1);
});

test("a 403 to a known user passes in silence, whatever else the login gave", async () => {
  const { passed, stderr } = await refuse({ body: { jwt: "t1" }, headers: COOKIE, status: 403 });
  expect(passed).toEqual(["s", "again"]);
  expect(stderr).not.toContain("401");
});

describe("a reused session that the API has ended", () => {
  async function afterLogout(status: number) {
    const live = new Set(["Bearer kims-token"]);
    let logins = 0;
    const { baseUri } = await serve(({ url, headers: { authorization = "" } }, response) => {
      if (url === "/login") {
        live.add(`Bearer t${++logins}`);
        return json(response, { token: `t${logins}` });
      }
      if (!live.has(authorization)) return json(response, {}, 401);
      if (url === "/bye") live.delete(authorization);
      json(response, {}, url === "/bye" || authorization.includes("kim") ? 200 : status);
    });
    const options = { baseUri, login: { reuse: true }, users: { lee: { login: {} } } };
    const result = await run(feature({ bye: lines(as("lee"), get("/bye")), s: AS_KIM }), options);
    return { ...result, logins };
  }

  test("is replaced, so that a leak is found", async () => {
    expect((await afterLogout(200)).message("s")).toContain("but it got 200 OK");
  });

  test("is replaced only once", async () => {
    expect(await afterLogout(401)).toMatchObject({ logins: 2, passed: ["bye", "s"] });
  });
});

describe("a header that a user has replaced", () => {
  const users = {
    ada: { headers: { "X-Api-Key": "ada", "X-Tenant": "acme" } },
    lee: { headers: { "X-Api-Key": "lee" } },
  };
  const CONFIGURED = { headers: { "X-Tenant": "main" } };
  const SET = 'I set header "X-Tenant" with value "step"';

  test.each([
    ["in a refusal", CONFIGURED, [as("ada"), get("/"), REFUSED], "main"],
    [
      "in a refusal after a change of user",
      CONFIGURED,
      [as("ada"), get("/"), as("lee"), REFUSED],
      "main",
    ],
    ["for the next user", CONFIGURED, [as("ada"), as("lee"), get("/")], "main"],
    ["without a user", CONFIGURED, [as("ada"), "I am not authenticated", get("/")], "main"],
    ["in a refusal, from a step", {}, [SET, as("ada"), get("/"), REFUSED], "step"],
    ["for the next user, from a step", CONFIGURED, [SET, as("ada"), as("lee"), get("/")], "step"],
    ["only if there was one", {}, [as("ada"), get("/"), REFUSED], undefined],
  ])("comes back %s", async (_, options, steps, tenant) => {
    const { baseUri, requests } = await serve();
    await run(feature({ s: lines(...steps) }), { baseUri, users, ...options });
    expect(requests.at(-1)!.headers["x-api-key"]).not.toBe("ada");
    expect(requests.at(-1)!.headers["x-tenant"]).toBe(tenant);
  });

  test("does not come back in a refusal if it is a credential", async () => {
    const { baseUri, requests } = await serve();
    const steps = lines(
      as("ada"),
      get("/"),
      "the same request should be refused without authentication",
    );
    await run(feature({ s: steps }), { baseUri, users, headers: { "X-Api-Key": "admin" } });
    expect(requests.map(({ headers }) => headers["x-api-key"])).toEqual(["ada", undefined]);
  });
});
