// What tells a credential from another header, and how long a session lasts.
import jwt from "jsonwebtoken";
import { engine } from "../support/engine";

const { HeaderList } = engine<typeof import("../../src/http/headers")>("http/headers");
const { HttpResponse } = engine<typeof import("../../src/http/messages")>("http/messages");
const { Secrets } = engine<typeof import("../../src/secrets/secrets")>("secrets/secrets");
const { emptyHeader, emptyPlaceholder, keyHeaders } =
  engine<typeof import("../../src/logins/keys")>("logins/keys");
const { forgetApiSessions, logInOnce } =
  engine<typeof import("../../src/logins/reuse")>("logins/reuse");
const { leadsBack, readToken, sessionOf, tokenOrCookieSession, tokenSession } =
  engine<typeof import("../../src/logins/sessions")>("logins/sessions");
const { unusedToken } =
  engine<typeof import("../../src/logins/unused-token")>("logins/unused-token");

const secrets = new Secrets({ secrets: [], showSecrets: false });
const request = (headers = {}) => ({
  method: "POST",
  url: "http://api.test/login",
  headers: HeaderList.from(headers),
});

const response = (body: unknown, headers = {}, more = {}) =>
  new HttpResponse({
    status: 200,
    statusText: "OK",
    headers: HeaderList.from(headers),
    bytes: Buffer.from(typeof body === "string" ? body : JSON.stringify(body)),
    durationMs: 1,
    request: request(),
    ...more,
  });

describe("a user's header", () => {
  const isKey = (name: string, value: string) =>
    keyHeaders(HeaderList.from({ [name]: value })).length > 0;

  test.each([
    ["X-A", "abcdefgh"],
    ["X-A", "abcde1"],
    ["X-A", "k2031-04-09"],
    ["X-A", "v=abcdefgh"],
    ["X-Session", "a"],
    ...[
      "X-Accept",
      "User-Agent-Id",
      "Origin-Id",
      "Referer-Id",
      "Host-Id",
      "Cache-Control-Id",
      "Prefer-Id",
    ].map((name) => [name, "abcdefgh"]),
  ])("%s: %s could be a key", (name, value) => expect(isKey(name, value)).toBe(true));

  test.each([
    ["X-A", "abcdefg"],
    ["X-A", "abcd1"],
    ["X-A", "1234567"],
    ["X-A", "2031-04-09T10:00"],
    ["X-A", 'lang=en; "two", words'],
    ["Content-Language", "abcdefgh"],
  ])("%s: %s is no key", (name, value) => expect(isKey(name, value)).toBe(false));

  const empty = (headers: Record<string, string>) => emptyHeader(HeaderList.from(headers), secrets);

  test.each(["", "Bearer", "basic   null", "undefined", "sid=", "a-b=null"])(
    "%j is empty",
    (value) => {
      expect(empty({ "X-Who": value })).toBe("X-Who");
    },
  );

  test.each(["Bearer x", "nullx", "Bearernull", "sid=1", "0123456789abcdefgh="])(
    "%j is not empty",
    (value) => {
      expect(empty({ "X-Who": value })).toBeUndefined();
    },
  );

  test.each([
    ["X-Trace", undefined],
    ["X-Signature", "X-Signature"],
    ["X-Password", "X-Password"],
  ])("beside another, an empty %s counts as %s", (name, found) => {
    expect(empty({ A: "b", [name]: "" })).toBe(found);
  });
});

test.each([
  ["claims", "sub", "{{ a }}", "", "claims.sub"],
  ["claims", "role", "{{ a }}", "", undefined],
  ["login", "password", "{{ a }}-{{ b }}", "-", "login.password"],
  ["login", "password", "{{ a }}-{{ b }}", "-b", undefined],
  ["login", "password", "fixed", "fixed", undefined],
  ["login", "password", 5, 5, undefined],
  ["login", "nick", "{{ a }}", "", undefined],
])("%s.%s, written as %j and filled as %j, is the empty credential %s", (...row) => {
  const [part, name, template, value, found] = row;
  const user = (text: unknown) => ({ [part]: { [name]: text } });
  expect(emptyPlaceholder(user(template), user(value), secrets)).toBe(found);
});

describe("a token that a request leaves out", () => {
  test.each([
    "token.value",
    "jwt",
    "bearer",
    "auth",
    "access",
    "apikey",
    "api_key",
    "key",
    "sessionId",
    "session_key",
    "id_token_jwt",
    "valid_token",
  ])("is found under %s", (name) => {
    const body = name.split(".").reduceRight<unknown>((value, key) => ({ [key]: value }), "t1");
    expect(unusedToken(response(body), request())).toBe(`the JSON node "${name}"`);
  });

  test("is found in a body of text", () => {
    expect(unusedToken(response("0123456789abcdef\n"), request())).toBe("its body");
  });

  test.each([
    { monkey: "t1" },
    { token_type: "t1" },
    { token: "two words" },
    { token: 5 },
    { id: "0123456789abcdef" },
    { user: { idToken: "t1" } },
    { xsrfToken: "t1" },
    "logged-in",
    "0123456789abcdef, welcome",
    "welcome, 0123456789abcdef",
  ])("is not found in %j", (body) => {
    expect(unusedToken(response(body), request())).toBeUndefined();
  });

  test("is not one that any header carries", () => {
    const sent = request({ A: "b", Authorization: "Token t1" });
    expect(unusedToken(response({ token: "Bearer t1" }), sent)).toBeUndefined();
  });

  test("is found in a header beside a body that cannot be read", () => {
    const login = response("x", { "Content-Encoding": "lzma", "X-Token": "t1" });
    expect(unusedToken(login, request())).toBe('the header "X-Token"');
  });
});

describe("reading a token", () => {
  const inNode = (body: object) => readToken(response(body), { tokenNode: "t" }, "It");
  const inHeader = (T: string) =>
    readToken(response({}, { T }), { tokenNode: "t", tokenHeader: "T" }, "It");

  test("a number is one", () => expect(inNode({ t: 12 })).toBe("12"));

  test.each(["", true, null, ["a"]].map((each) => [each]))("%j is none", (t) => {
    expect(() => inNode({ t })).toThrow(`"t" is ${JSON.stringify(t)}, and not a token.`);
  });

  test("a missing node is named", () => {
    expect(() => inNode({})).toThrow(/^It failed: .* has no "t"/);
  });

  test.each([
    ["Bearer   a", "a"],
    ["Bearers", "Bearers"],
    ["a Bearer b", "a Bearer b"],
  ])("the header %j gives %j", (value, token) => expect(inHeader(value)).toBe(token));
});

describe("a session is renewed", () => {
  const END = Math.floor(Date.now() / 1000) + 3600;

  test("a minute before its cookie ends", () => {
    const line = `sid=x; Expires=${new Date(END * 1000).toUTCString()}`;
    expect(sessionOf([response({}, { "Set-Cookie": line })]).renewAt).toBe((END - 60) * 1000);
  });

  test("a minute before the JWT in its header ends", () => {
    const headers = HeaderList.from({
      A: "b",
      Authorization: `Token  ${jwt.sign({ exp: END }, "key")}`,
    });
    expect(sessionOf([], headers).renewAt).toBe((END - 60) * 1000);
  });

  test("after three quarters of a short life", () => {
    const before = Date.now();
    const { renewAt } = sessionOf([response({}, { "Set-Cookie": "sid=x; Max-Age=100" })]);
    expect(renewAt).toBeGreaterThanOrEqual(before + 75_000);
    expect(renewAt).toBeLessThanOrEqual(Date.now() + 75_000);
  });
});

describe("with login.reuse", () => {
  const suite = { settings: { login: { reuse: true } }, secrets, baseUri: () => "http://api.test" };
  const once = (who: string, logIn: () => Promise<object>, isFromApi?: boolean) =>
    logInOnce(suite as never, [who], logIn as never, isFromApi);
  const lasting = () => jest.fn(async () => ({ renewAt: Infinity }));

  test.each([
    [undefined, 2],
    [false, 1],
  ])(
    "after the API has lost its data, a session with isFromApi %s has had %i logins",
    async (isFromApi, total) => {
      const logIn = lasting();
      await once(`lost ${total}`, logIn, isFromApi);
      forgetApiSessions();
      await once(`lost ${total}`, logIn, isFromApi);
      expect(logIn).toHaveBeenCalledTimes(total);
    },
  );

  test("those that wait for a login that fails share the next one", async () => {
    const logIn = lasting();
    const failing = once("ada", () => Promise.reject(new Error("no luck")));
    await Promise.allSettled([failing, once("ada", logIn), once("ada", logIn)]);
    expect(logIn).toHaveBeenCalledTimes(1);
  });

  test("a kept token is a secret in the next file too", async () => {
    await once("bob", async () => ({ renewAt: Infinity, token: "token-1234-of-bob" }));
    expect(secrets.hideAlways("it is token-1234-of-bob")).toBe("it is ***");
  });
});

describe("the response to a login", () => {
  const login = { tokenNode: "token", send: { Authorization: "Bearer {{ token }}" } };
  const suite = { settings: { login }, env: {}, secrets };
  const URL = "http://api.test/login";
  const COOKIE = { "Set-Cookie": "sid=x" };
  const sessionIn = (...given: Parameters<typeof response>) =>
    tokenOrCookieSession(suite as never, response(...given), URL, "It");

  test.each([{ token: "" }, { token: true }, "words"])(
    "%j with a cookie gives no token",
    (body) => {
      expect(sessionIn(body, COOKIE).token).toBeUndefined();
    },
  );

  test.each([
    [{ "Set-Cookie": "sid=" }, 200, 'has no token in "token", and sets no cookie'],
    [COOKIE, 302, "expected the status 2xx, but it is 302"],
    [{ ...COOKIE, Location: "/home" }, 401, "expected the status 2xx, but it is 401"],
  ])("with %j and %i is none", (headers, status, message) => {
    expect(() => sessionIn({}, headers, { status })).toThrow(message);
  });

  test("keeps its cookies beside its token", () => {
    expect(sessionIn({ token: "t1" }, COOKIE).responses).toHaveLength(1);
    expect(tokenSession(suite as never, "t1").responses).toEqual([]);
  });

  test.each([
    [302, "POST", "/login//", "/login//", true],
    [302, "POST", "/login", "/log/in", false],
    [200, "GET", "/login?error", "", true],
    [200, "GET", "/home", "", false],
  ])(
    "%i to %s %s, with the Location %j, leads back: %s",
    (status, method, path, Location, isBack) => {
      const own = { method, url: `http://api.test${path}` };
      expect(leadsBack(response({}, { Location }, { status, request: own }), URL)).toBe(isBack);
    },
  );
});

describe("an OAuth client", () => {
  const { logInAsClient } = engine<typeof import("../../src/logins/oauth")>("logins/oauth");

  /** Logs in at a server that gives these responses, and returns the requests and the outcome. */
  async function logIn(...responses: ReturnType<typeof response>[]) {
    const sent = [];
    const settings = { login: { send: {} }, headers: {} };
    const route = {
      suite: { settings, secrets, env: {}, baseUri: () => "http://api.test" },
      headers: HeaderList.from({ "Content-Type": "text/csv" }),
      ownHeaders: new HeaderList(),
      url: (path: string) => `http://api.test${path}`,
      send: async (each) => responses[sent.push(each) - 1],
    };
    const client = { tokenUrl: "/token", clientId: "a:b", clientSecret: "c d" };
    const outcome = await logInAsClient(route as never, "bot", client).then(
      ({ token }) => token,
      ({ message }) => message,
    );
    return { sent, outcome };
  }

  const refusal = (status: number, body: unknown = "", headers = {}) =>
    response(body, headers, { status, statusText: "No" });

  test.each([400, 401, 403, 422])("after a %i sends its secret in the form", async (status) => {
    const { sent, outcome } = await logIn(refusal(status), response({ access_token: "t1" }));
    expect(sent.map(({ headers, body }) => [headers.lines, String(body.bytes)])).toEqual([
      [[["Authorization", `Basic ${btoa("a%3Ab:c+d")}`]], "grant_type=client_credentials"],
      [[], "grant_type=client_credentials&client_id=a%3Ab&client_secret=c+d"],
    ]);
    expect(outcome).toBe("t1");
  });

  test.each([
    [refusal(300), "300 No"],
    [refusal(400, " a \n"), "400 No (a)"],
    [refusal(400, { error: 5, error_description: "Late" }), "400 No (Late)"],
  ])("shows refusal %#", async (second, words) => {
    expect((await logIn(refusal(401), second)).outcome).toBe(
      'Logging in as "bot" failed: the token server refused the grant.\n' +
        "  With Basic authentication, it got 401 No\n" +
        `  With the client's fields in the form, it got ${words}`,
    );
  });
});
