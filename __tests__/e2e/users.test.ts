import { feature, project, steps } from "../support/run";
import { json, serve, type Seen } from "../support/servers";

const PASSWORD = 'pass "word" & more';
const SECRET = "s3cret:of/robot";

/** ada gets a token and bob a cookie. robot's server takes Basic, and legacy's only the form. */
function answer({ url, headers, body }: Seen, response) {
  const form = new URLSearchParams(body.toString());
  if (url === "/auth") {
    const { email, password } = JSON.parse(body.toString());
    if (password !== PASSWORD) return json(response, {}, 401);
    if (email === "nobody") return json(response, {}, 200, { "Set-Cookie": "sid=; Max-Age=0" });
    if (email === "ada") return json(response, { access_token: "token-of-ada" }, 201);
    return response.writeHead(204, { "Set-Cookie": "sid=session-of-bob; Path=/" }).end();
  }
  if (url === "/token") {
    const isKnown = headers.authorization === `Basic ${btoa("robot:s3cret%3Aof%2Frobot")}`;
    return json(response, { access_token: `robot-may-${form.get("scope")}` }, isKnown ? 200 : 401);
  }
  if (url === "/legacy")
    return json(
      response,
      { access_token: "token-of-legacy" },
      form.get("client_secret") === SECRET ? 200 : 401,
    );
  if (url === "/leak") return json(response, { seen: [PASSWORD, SECRET, "key-of-ops"] });
  const who = [headers.authorization, headers.cookie, headers["x-api-key"]]
    .filter(Boolean)
    .join(" + ");
  const isOpen = !url.startsWith("/only/") || who.includes(url.slice(6));
  json(response, { who }, isOpen ? 200 : 403);
}

const oauth = {
  tokenUrl: "token",
  clientId: "robot",
  clientSecret: "{{ env.ROBOT }}",
  scope: "read",
};
const OPTIONS = {
  login: { path: "auth", tokenNode: "access_token" },
  users: {
    ada: { login: { email: "ada", password: "{{ env.ADA }}", remember: true } },
    bob: { login: { email: "bob", password: PASSWORD } },
    nobody: { login: { email: "nobody", password: PASSWORD } },
    unset: { login: { email: "ada", password: "{{ env.NOT_SET }}" } },
    robot: { oauth },
    legacy: { oauth: { ...oauth, tokenUrl: "legacy" } },
    ops: { headers: { "X-Api-Key": "key-of-ops" } },
  },
};
const ENV = { ADA: PASSWORD, ROBOT: SECRET };
const as = (name: string, url: string) =>
  `Given I am logged in as "${name}"\nWhen I request "${url}"\n`;
const credentialsOf = ({ headers }: Seen) =>
  [headers.authorization, headers.cookie, headers["x-api-key"]].filter(Boolean).join(" + ");

describe.each([["strict"], [["imbo1", "webapi"]]])("in the dialect %j", (dialect) => {
  let run: Awaited<ReturnType<ReturnType<typeof project>["jest"]>>;
  let requests: Seen[];
  let suite: ReturnType<typeof project>;
  const sentTo = (path: string) => requests.filter(({ url }) => url === path).map(credentialsOf);

  beforeAll(async () => {
    const server = await serve(answer);
    requests = server.requests;
    const source = feature({
      "each in turn": ["ada", "bob", "robot", "ops", "legacy"]
        .map((name) => as(name, "/turns"))
        .join(""),
      "a cookie": `${as("bob", "/")}Then the cookie "sid" should exist\nGiven I am using the bearer token "bad"\nWhen I request "/bad"`,
      refusals: `${as("bob", "/only/bob")}Then the same request should be refused for "ada"
        And the same request should be refused for "ops"\nAnd the same request should be refused without authentication
        When I request "/only/bob"\nThen the response code is 200`,
      "@signed by a hook":
        'When I request "/only/hook"\nThen the same request should be refused for "bob"',
      "by a step":
        'Given the "X-Api-Key" request header is "key-of-step"\nWhen I request "/only/step"\nThen the same request should be refused without authentication',
      "no session": as("nobody", "/never"),
      unset: as("unset", "/never"),
      leak: 'When I request "/leak"\nThen the response code is 404',
    });
    const hook = steps(
      'BeforeRequest("@signed", ({ request }) => request.url.includes("only") && request.setHeader("Authorization", "hook"));',
    );
    const reports = { messages: "r.ndjson", junit: "r.xml" };
    suite = project(
      { "a.feature": source, "features/steps/a.js": hook },
      { baseUri: server.baseUri, dialect, reports, ...OPTIONS },
    );
    run = await suite.jest([], ENV);
  });

  test("each kind of user has its own credentials, and none of the one before", () => {
    expect(run.failed).toEqual(["no session", "unset", "leak"]);
    expect(sentTo("/turns")).toEqual([
      "Bearer token-of-ada",
      "sid=session-of-bob",
      "Bearer robot-may-read",
      "key-of-ops",
      "Bearer token-of-legacy",
    ]);
    expect(sentTo("/bad")).toEqual(["Bearer bad"]);
  });

  test("a login is the user's JSON, with no one's credentials", () => {
    const { body, headers } = requests.find(({ url }) => url === "/auth")!;
    expect([JSON.parse(body.toString()), headers["content-type"]]).toEqual([
      { email: "ada", password: PASSWORD, remember: true },
      "application/json",
    ]);
    expect(new Set(sentTo("/auth"))).toEqual(new Set([""]));
  });

  test("a refusal is asked for with that user's credentials alone", () => {
    expect(sentTo("/only/bob")).toEqual([
      "sid=session-of-bob",
      "Bearer token-of-ada",
      "key-of-ops",
      "",
      "sid=session-of-bob",
    ]);
    expect(sentTo("/only/hook")).toEqual(["hook", "sid=session-of-bob"]);
    expect(sentTo("/only/step")).toEqual(["key-of-step", ""]);
  });

  test("a user who gets no session, or whose password is not set, fails at once", () => {
    expect(run.message("no session")).toContain(
      'the answer has no token in "access_token", and sets no cookie',
    );
    expect(run.message("unset")).toContain(
      'In the option "users.unset": The environment variable "NOT_SET" is not set',
    );
    expect(sentTo("/never")).toEqual([]);
  });

  test("passwords, client secrets, keys and sessions are hidden", () => {
    const shown = [run.output, suite.read("r.ndjson"), suite.read("r.xml")].join();
    expect(run.message("leak")).toContain('{"seen":["***","***","***"]}');
    expect(shown).not.toMatch(/& more|s3cret|key-of-ops|token-of-ada|session-of-bob|robot-may/);
  });
});

test("with login.reuse, a user logs in once until its session is refused", async () => {
  const { baseUri, urls } = await serve((seen, response) =>
    seen.url === "/401" ? json(response, {}, 401) : answer(seen, response),
  );
  const source = feature({
    1: as("bob", "/only/bob") + as("robot", "/only/robot"),
    2: as("bob", "/only/bob") + as("robot", "/only/robot"),
    3: `${as("bob", "/401")}Then the response code is 401`,
    4: as("bob", "/only/bob"),
  });
  const options = {
    ...OPTIONS,
    baseUri,
    dialect: "strict",
    login: { ...OPTIONS.login, reuse: true },
  };
  await project({ "a.feature": source }, options).passes(4, [], ENV);
  expect(urls().filter((url) => !url.startsWith("/only"))).toEqual([
    "/auth",
    "/token",
    "/401",
    "/auth",
  ]);
});

test("credentials in baseUri go with Authorization, whichever sentence drops that", async () => {
  const { baseUri, requests } = await serve((seen, response) =>
    json(response, {}, seen.headers.authorization ? 200 : 401),
  );
  const source = feature({
    kept: 'When I request "/"\nThen the same request should be refused without authentication',
    dropped: 'Given I am not authenticated\nWhen I request "/"\nAnd I send a GET request to "/"',
    forgotten: 'Given I have forgotten to set the "Authorization"\nWhen I request "/"',
    replaced: as("ops", "/"),
  });
  await project(
    { "a.feature": source },
    { ...OPTIONS, baseUri: baseUri.replace("//", "//ada:sesame@") },
  ).passes(4);
  expect(requests.map(credentialsOf)).toEqual([
    `Basic ${btoa("ada:sesame")}`,
    "",
    "",
    "",
    "",
    "key-of-ops",
  ]);
});
