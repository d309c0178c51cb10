import jwt from "jsonwebtoken";
import { feature, project } from "../support/run";
import { json, serve } from "../support/servers";

test("within repeats a GET until the assertion holds, and nothing else", async () => {
  let polls = 0;
  const { baseUri, requests } = await serve(({ url }, response) =>
    json(response, { state: url === "/job" && ++polls > 3 ? "done" : "queued" }),
  );
  const done = 'the JSON node "state" should be equal to "done"';
  const source = feature({
    comes: `Given I add "X-Once" header equal to "1"\nWhen I request "/job"\nThen within 60 seconds, ${done}\nAnd ${done}`,
    never: `When I request "/stuck"\nThen within 0.5 seconds, ${done}`,
    post: `When I send a POST request to "/post"\nThen within 5 seconds, ${done}`,
  });
  const run = await project({ "a.feature": source }, { baseUri }).jest();
  const sentTo = (path: string) => requests.filter(({ url }) => url === path);
  expect(run.passed).toEqual(["comes"]);
  expect(sentTo("/job").map(({ headers }) => headers["x-once"])).toEqual(["1", "1", "1", "1"]);
  expect(run.message("never")).toMatch(
    new RegExp(`after ${sentTo("/stuck").length} tr\\w+ in 0.5 seconds[^]*but it is "queued"`),
  );
  expect([run.message("post"), sentTo("/post").length]).toEqual([
    expect.stringContaining("It was a POST, which is never sent twice"),
    1,
  ]);
});

/** Sessions belong to a process, so each test needs an API of its own. */
async function loginApi() {
  const logins: string[] = [];
  const { baseUri } = await serve(({ url, body }, response) => {
    if (url !== "/auth") return json(response, {}, url === "/refuse" ? 401 : 200);
    const { username, password } = JSON.parse(body.toString());
    logins.push(username);
    json(
      response,
      { data: { key: jwt.sign({}, "secret", { expiresIn: username === "brief" ? -1 : 3600 }) } },
      password === "right" ? 200 : 401,
    );
  });
  const login = { path: "auth", tokenNode: "data.key", reuse: true };
  return { logins, options: { baseUri, login } };
}

const as = (user: string, password = "right", url = "/") =>
  `Given I am successfully logged in with username: "${user}", and password: "${password}"\nWhen I request "${url}"`;

test("login.reuse logs each user in once, and again when a token has expired or is refused", async () => {
  const { logins, options } = await loginApi();
  const source = feature({
    1: as("ada"),
    2: as("ada"),
    3: as("brief"),
    4: as("brief"),
    5: as("ada", "wrong"),
    6: as("ada", "right", "/refuse"),
  });
  const suite = project({ "a.feature": source, "b.feature": feature({ 7: as("ada") }) }, options);
  expect((await suite.jest()).failed).toEqual(["5"]);
  expect(logins).toEqual(["ada", "brief", "brief", "ada", "ada"]);
});

test("with login.reuse, scenarios that run at once share one login", async () => {
  const { logins, options } = await loginApi();
  const source = feature({ 1: as("ada"), 2: as("ada"), 3: as("ada") });
  await project({ "a.feature": source }, { ...options, concurrency: 3 }).passes(3);
  expect(logins).toEqual(["ada"]);
});

test("the followRedirects and cookies options override every vocabulary", async () => {
  const { baseUri, requests } = await serve(({ url }, response) =>
    json(response, {}, url === "/a" ? 302 : 200, { Location: "/b", "Set-Cookie": "c=1" }),
  );
  const suite = project({
    "a.feature": feature({ S: 'When I send a GET request to "/a"\nAnd I request "/a"' }),
  });
  const sent = async (options: object) => {
    await suite.configure({ baseUri, ...options }).passes(1);
    return requests.splice(0).map(({ url, headers }) => url + (headers.cookie ? "+cookie" : ""));
  };
  expect(await sent({ dialect: "behatch", followRedirects: true, cookies: false })).toEqual([
    "/a",
    "/b",
    "/a",
    "/b",
  ]);
  expect(await sent({ followRedirects: false, cookies: true })).toEqual(["/a", "/a+cookie"]);
});
