import type { ServerResponse } from "node:http";
import { doc, feature, run } from "../support/run";
import { json, serve, type Seen } from "../support/servers";

type Respond = (seen: Seen, response: ServerResponse) => unknown;

const reply =
  (status: number, headers = {}, body = ""): Respond =>
  (_, response) =>
    response.writeHead(status, headers).end(body);
const lines = (...steps: string[]) => steps.map((step) => `* ${step}`).join("\n");
const get = (url: string) => `I send a GET request to "${url}"`;
const AS_LEE = 'I am logged in as "lee"';
const LEE = { lee: { login: { name: "lee" } } };

/** Runs one scenario against an API that has these routes, and gives 200 anywhere else. */
async function play(steps: string[], routes: Record<string, Respond>, options: object) {
  const { baseUri, requests, urls } = await serve((seen, response) =>
    (routes[seen.url] ?? reply(200))(seen, response),
  );
  const settings = { baseUri, dialect: "strict", users: LEE, ...options };
  const result = await run(feature({ s: lines(...steps) }), settings);
  const to = (url: string) => requests.findLast((seen) => seen.url === url)!;
  return { ...result, requests, urls, to };
}

const logIn = (login: Respond, options: object = {}, routes = {}) =>
  play([AS_LEE, get("/me")], { "/login": login, ...routes }, options);
const TOKEN = reply(200, {}, '{"token":"lees-token"}');

describe("login.form", () => {
  test("sends the fields as an HTML form would", async () => {
    const login = {
      user: { mail: "a+b@c" },
      roles: ["x", "y"],
      at: [{ n: 1 }],
      on: true,
      no: null,
    };
    const { to } = await logIn(TOKEN, { login: { form: true }, users: { lee: { login } } });
    expect(to("/login").headers["content-type"]).toBe("application/x-www-form-urlencoded");
    expect(decodeURI(String(to("/login").body))).toBe(
      "user[mail]=a%2Bb%40c&roles=x&roles=y&at[0][n]=1&on=true&no=",
    );
  });

  test("applies to WebApi's login too, as tokenHeader and send do", async () => {
    const { to } = await play(
      ['I am successfully logged in with username: "a", and password: "b"', get("/me")],
      { "/login": reply(200, { "X-Auth": "t1" }) },
      { login: { form: true, tokenHeader: "X-Auth", send: { "X-Auth": "{{ token }}" } } },
    );
    expect(String(to("/login").body)).toBe("username=a&password=b");
    expect(to("/me").headers["x-auth"]).toBe("t1");
  });
});

describe.each([false, true])("a redirect, with followRedirects: %s", (followRedirects) => {
  const redirect = (Location: string, more = {}) => reply(302, { Location, ...more });
  const COOKIE = { "Set-Cookie": "sid=x" };

  test("that sets a cookie is a login, and is not followed", async () => {
    const { to, urls } = await logIn(redirect("/home", COOKIE), { followRedirects });
    expect(urls()).toEqual(["/login", "/me"]);
    expect(to("/me").headers.cookie).toBe("sid=x");
  });

  test.each(["/login", "login/?error=1"])("back to %s is a refusal", async (location) => {
    const { message } = await logIn(redirect(location, COOKIE), { followRedirects });
    expect(message("s")).toContain("the response redirects back to /login");
  });

  test("back to a form that then sets a cookie is a refusal", async () => {
    const routes = { "/login?error": reply(200, COOKIE) };
    const { message } = await logIn(redirect("/login?error"), { followRedirects }, routes);
    expect(message("s")).toContain("the response redirects back to /login");
  });
});

test("a redirect that only deletes a cookie is no login", async () => {
  const { message } = await logIn(reply(302, { Location: "/", "Set-Cookie": "sid=x; Max-Age=0" }), {
    followRedirects: false,
  });
  expect(message("s")).toContain("expected the status 2xx, but it is 302");
});

test("a 307 to the real login is followed, though it sets a cookie", async () => {
  const moved = reply(307, { Location: "/v2/login", "Set-Cookie": "node=3" });
  const { to } = await logIn(moved, { followRedirects: true }, { "/v2/login": TOKEN });
  expect(to("/me").headers.authorization).toBe("Bearer lees-token");
});

describe("login.tokenHeader and login.send", () => {
  const login = { tokenHeader: "authorization", send: { Authorization: "Token {{ token }}" } };

  test.each([200, 303])("carry a token from a %i in another scheme", async (status) => {
    const response = reply(status, { Authorization: "bearer a&b", Location: "/home" });
    const { to } = await logIn(response, { login, followRedirects: true });
    expect(to("/me").headers.authorization).toBe("Token a&b");
  });

  test.each([{}, { Authorization: "Bearer" }])(
    "a cookie does not stand in for %j",
    async (sent) => {
      const { message } = await logIn(reply(200, { ...sent, "Set-Cookie": "sid=x" }), { login });
      expect(message("s")).toContain('the response has no token in the header "authorization"');
    },
  );

  test("a header of send goes when its user does", async () => {
    const { to } = await play(
      [AS_LEE, get("/in"), "I am not authenticated", get("/out")],
      { "/login": TOKEN },
      { login: { send: { "X-Who": "{{ token }}" } } },
    );
    expect(to("/in").headers).toMatchObject({ "x-who": "lees-token" });
    expect(to("/in").headers).not.toHaveProperty("authorization");
    expect(to("/out").headers).not.toHaveProperty("x-who");
  });
});

describe("oauth", () => {
  const oauth = { tokenUrl: "login", clientId: "bot", clientSecret: "made-up-secret" };
  const as = (more: object) => ({ users: { lee: { oauth: { ...oauth, ...more } } } });
  const GRANTED = reply(200, {}, '{"access_token":"a1","id_token":"i1"}');

  test("fields join the grant, and replace its own", async () => {
    const fields = { audience: "a shop", grant_type: "password" };
    const { to } = await logIn(GRANTED, as({ fields, scope: "r" }));
    expect(String(to("/login").body)).toBe("grant_type=password&scope=r&audience=a+shop");
  });

  test("tokenNode picks the token", async () => {
    const { to } = await logIn(GRANTED, as({ tokenNode: "id_token" }));
    expect(to("/me").headers.authorization).toBe("Bearer i1");
  });

  test("a refused grant shows the reason of each attempt", async () => {
    const refuse: Respond = ({ headers }, response) =>
      headers.authorization
        ? json(response, { error: "access_denied", error_description: "No audience" }, 403)
        : response.writeHead(401).end("Who is\n made-up-secret?");
    const message = (await logIn(refuse, as({}))).message("s");
    expect(message).toContain(
      "With Basic authentication, it got 403 Forbidden (access_denied: No audience)",
    );
    expect(message).toContain("in the form, it got 401 Unauthorized (Who is ***?)");
  });

  test.each(["assertion", "client_assertion"])("the field %s is hidden", async (name) => {
    const { message } = await logIn(reply(500), as({ fields: { [name]: "hush-hush" } }));
    expect(message("s")).toContain(`${name}=***`);
  });

  test("the API's key goes to its own token server, and not to another origin's", async () => {
    const other = await serve(GRANTED);
    const headers = { "X-Api-Key": "key-of-the-api", "X-Tenant": "main" };
    const own = await logIn(GRANTED, { headers, ...as({}) });
    const lee = { oauth: { ...oauth, tokenUrl: other.baseUri }, headers: { "X-Token": "own" } };
    await logIn(GRANTED, { headers, users: { lee } });
    expect(own.to("/login").headers["x-api-key"]).toBe("key-of-the-api");
    expect(other.requests[0].headers).toMatchObject({ "x-tenant": "main", "x-token": "own" });
    expect(other.requests[0].headers).not.toHaveProperty("x-api-key");
  });

  test("nor does it go to a login.path of another origin", async () => {
    const other = await serve(TOKEN);
    await logIn(TOKEN, { headers: { "X-Api-Key": "key" }, login: { path: other.baseUri } });
    expect(other.requests[0].headers).not.toHaveProperty("x-api-key");
  });
});

describe("a user's steps", () => {
  const FORM = [
    `Given ${get("/form")}`,
    `I remember the match of '/value="(.*?)"/' as "csrf"`,
    `I send a POST request to "/login" with form data:\n"""\ncsrf={{ csrf }}\npassword=sesame-123\n"""`,
  ];
  const ROUTES = {
    "/form": reply(200, { "Set-Cookie": "pre=1" }, '<input value="k 9">'),
    "/login": reply(204, { "Set-Cookie": "sid=x" }),
  };
  const REFUSALS = {
    "/refused": reply(401),
    "/back": reply(302, { Location: "/back?error" }),
    "/graphql": reply(200, {}, '{"errors":[{"message":"wrong password"}]}'),
  };
  const by = (steps: string[], more = {}) => ({ users: { lee: { steps } }, ...more });

  test.each(["strict", "webapi"])("log in through a CSRF form in %s", async (dialect) => {
    const { to } = await play([AS_LEE, get("/me")], ROUTES, by(FORM, { dialect }));
    expect(String(to("/login").body)).toBe("csrf=k+9&password=sesame-123");
    expect(to("/login").headers.cookie).toBe("pre=1");
    expect(to("/me").headers.cookie).toBe("pre=1; sid=x");
  });

  test("leave their headers, apart from Content-Type, until the user goes", async () => {
    const steps = ["X-Who", "Content-Type"].map(
      (name) => `I set header "${name}" with value "a/b"`,
    );
    const { to } = await play(
      [AS_LEE, get("/in"), "I am not authenticated", get("/out")],
      {},
      by(steps),
    );
    expect(to("/in").headers["x-who"]).toBe("a/b");
    expect(to("/in").headers).not.toHaveProperty("content-type");
    expect(to("/out").headers).not.toHaveProperty("x-who");
  });

  test("leave the scenario's response, variables and prepared body alone", async () => {
    const { to, passed } = await play(
      [
        'a variable "csrf" with value "mine"',
        get("/before"),
        `the request body is:${doc("prepared")}`,
        AS_LEE,
        "the response status code should be 202",
        'I send a POST request to "/{{ csrf }}"',
      ],
      { ...ROUTES, "/before": reply(202) },
      by(FORM),
    );
    expect(passed).toEqual(["s"]);
    expect(String(to("/mine").body)).toBe("prepared");
  });

  test("run for a refusal without the present user, who stays", async () => {
    const secret: Respond = ({ headers }, response) =>
      json(response, {}, headers.authorization ? 200 : 403);
    const { to, passed } = await play(
      [
        'I am using the bearer token "kim"',
        get("/file"),
        'the same request should be refused for "lee"',
        get("/me"),
      ],
      { ...ROUTES, "/file": secret },
      by(FORM),
    );
    expect(passed).toEqual(["s"]);
    expect(to("/form").headers).not.toHaveProperty("authorization");
    expect(to("/file").headers.cookie).toBe("pre=1; sid=x");
    expect(to("/me").headers).not.toHaveProperty("cookie");
  });

  test.each([
    [[get("/nothing")], "its steps leave no header and no cookie"],
    [[get("/form"), get("/refused")], "the last request of its steps got 401"],
    [
      [get("/form"), "the response code is 201"],
      'failed in step 2 of its "steps", the response code is 201',
    ],
    [[get("/form"), 'I send a POST request to "/back"'], "was redirected back to its own path"],
    [[get("/form"), `I send the following GraphQL request:${doc("{ a }")}`], "got GraphQL errors"],
    [["I fly"], "Undefined step: I fly"],
    [[`${get("/form")}\nAnd ${get("/login")}`], "Each entry is one step"],
    [[get("/form"), 'the request body is:\n"""\nx\n"""'], "a body that no request sends"],
    [[AS_LEE], "more than 100 levels deep"],
  ])("%j fail", async (steps, reason) => {
    const { message } = await play([AS_LEE], { ...ROUTES, ...REFUSALS }, by(steps));
    expect(message("s")).toContain(reason);
  });

  test("may end in a redirect to their own path, if they check it", async () => {
    const steps = [get("/form"), 'I send a POST request to "/back"', "the response code is 302"];
    const { passed } = await play([AS_LEE], { ...ROUTES, ...REFUSALS }, by(steps));
    expect(passed).toEqual(["s"]);
  });

  test("hold secrets that are hidden before anyone logs in", async () => {
    const routes = { "/leak": reply(500, {}, "it is sesame-123") };
    const { message } = await play([get("/leak")], routes, by(FORM));
    expect(message("s")).toContain("it is ***");
  });

  test("run once under login.reuse, unless a variable differs", async () => {
    const { baseUri, urls } = await serve(ROUTES["/login"]);
    const as = (name: string) => lines(`a variable "who" with value "${name}"`, AS_LEE);
    const options = by([get("/{{ who }}")], { baseUri, login: { reuse: true } });
    await run(feature({ 1: as("a"), 2: as("a"), 3: as("b") }), options);
    expect(urls()).toEqual(["/a", "/b"]);
  });
});

describe("a user's headers", () => {
  const as = (headers: object) => ({ users: { lee: { headers } } });

  test.each([
    ["Ocp-Apim-Subscription-Key", "0123456789abcdef", "0123456789abcdef"],
    ["X-Client", "abcdefgh", "abcdefgh"],
    ["X-Client", "a1b2c3", "a1b2c3"],
    ["X-Okta", "SSWS 00aBcDeFgH==", "00aBcDeFgH"],
    ["X-Key", "tiny", "tiny"],
  ])("%s: %s is hidden, also before the login", async (name, value, key) => {
    const routes = { "/leak": reply(500, {}, `it is ${value}`) };
    const { message } = await play(
      [get("/leak"), AS_LEE, get("/me")],
      routes,
      as({ [name]: value }),
    );
    expect(message("s")).toContain("it is ");
    expect(message("s")).not.toContain(key);
  });

  test("a key from a variable is hidden", async () => {
    const { message } = await play(
      [
        'a variable "k" with value "{{ $letters(12) }}"',
        AS_LEE,
        get("/me"),
        "the response code is 500",
      ],
      {},
      as({ "X-Client": "{{ k }}" }),
    );
    expect(message("s")).toContain("X-Client: ***");
  });

  test("those that could be no key are shown", async () => {
    const headers = { "X-Tenant": "acme", Accept: "application/json", "X-Version": "2031-04-09" };
    const { message } = await play(
      [AS_LEE, get("/me"), "the response code is 500"],
      {},
      as(headers),
    );
    for (const line of Object.entries(headers)) expect(message("s")).toContain(line.join(": "));
  });

  test("a key does not follow a redirect to another origin", async () => {
    const other = await serve();
    await play(
      [AS_LEE, get("/away")],
      { "/away": reply(302, { Location: other.baseUri }) },
      { followRedirects: true, ...as({ "X-Client": "abcdefgh", "X-Tenant": "acme" }) },
    );
    expect(other.requests[0].headers["x-tenant"]).toBe("acme");
    expect(other.requests[0].headers).not.toHaveProperty("x-client");
  });
});

test.each([
  [{ login: { send: { Authorization: "Token" } } }, '"login.send" would not send the token'],
  [{ login: { tokenNode: "a", tokenHeader: "b" } }, 'has both "tokenNode" and "tokenHeader"'],
  [{ users: { lee: { steps: [] } } }, '"users.lee.steps" must be a list of one or more steps'],
  [{ users: { lee: { steps: ["a"], login: {} } } }, 'has both "login" and "steps"'],
])("the options %j are an error", async (options, reason) => {
  expect((await run(feature({ s: lines(AS_LEE) }), options)).stderr).toContain(reason);
});

test("under login.reuse, each user has a session of their own", async () => {
  const byName: Respond = ({ body }, response) =>
    json(response, { token: JSON.parse(String(body)).name });
  const { urls, to } = await play(
    [AS_LEE, 'I am logged in as "kim"', get("/kim"), AS_LEE, get("/lee")],
    { "/login": byName },
    { login: { reuse: true }, users: { ...LEE, kim: { login: { name: "kim" } } } },
  );
  expect(urls()).toEqual(["/login", "/login", "/kim", "/lee"]);
  expect(["/kim", "/lee"].map((url) => to(url).headers.authorization)).toEqual([
    "Bearer kim",
    "Bearer lee",
  ]);
});
