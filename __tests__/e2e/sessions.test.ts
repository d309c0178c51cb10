// What counts as a session, and how long `login.reuse` keeps one.
import jwt from "jsonwebtoken";
import { feature, run } from "../support/run";
import { json, serve } from "../support/servers";

const AS_LEE = 'Given I am logged in as "lee"\nWhen I send a GET request to "/me"';
const users = { lee: { login: { name: "lee" } } };

/** Two scenarios log in to an API whose login gives this response. */
async function logInTwice(body: object, headers = {}, status = 200) {
  const { baseUri, urls } = await serve(({ url }, response) =>
    url === "/login" ? json(response, body, status, headers) : json(response, {}),
  );
  const options = { baseUri, users, login: { reuse: true }, followRedirects: false };
  const result = await run(feature({ first: AS_LEE, second: AS_LEE }), options);
  return { ...result, logins: urls().filter((url) => url === "/login").length };
}

const tokenFor = (expiresIn: number) => jwt.sign({}, "key", { expiresIn });

test.each([
  [{ token: "t1" }, 1],
  [{ token: "t1", expires_in: 3600 }, 1],
  [{ token: "t1", expires_in: 0 }, 2],
  [{ token: "t1", expires_in: "0" }, 2],
  [{ token: "t1", expires_in: "never" }, 1],
])("a token that comes as %j takes %i login(s) for two scenarios", async (body, logins) => {
  expect(await logInTwice(body)).toMatchObject({ passed: ["first", "second"], logins });
});

test.each([
  ["exp", { token: tokenFor(-1), expires_in: 3600 }],
  ["expires_in", { token: tokenFor(3600), expires_in: 0 }],
])("a session ends at its %s, if that is the earlier", async (_, body) => {
  expect((await logInTwice(body)).logins).toBe(2);
});

test.each(["sid=", "sid=; Path=/; Max-Age=3600", "sid=x; Max-Age=0"])(
  "the cookie %j is no session",
  async (line) => {
    expect((await logInTwice({}, { "Set-Cookie": line })).message("first")).toContain(
      'the answer has no token in "token", and sets no cookie',
    );
  },
);

test("a redirect that empties a cookie is no login", async () => {
  const { message } = await logInTwice({}, { "Set-Cookie": "sid=", Location: "/" }, 302);
  expect(message("first")).toContain("expected the status 2xx, but it is 302");
});
