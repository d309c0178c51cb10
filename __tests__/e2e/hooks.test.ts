import { feature, project, steps } from "../support/run";
import { echo, json, serve } from "../support/servers";

test("hooks and clean-ups run in order, by tag, and after a failure", async () => {
  const { baseUri, urls } = await serve();
  const hooks = steps(`
    const note = (text) => ({ api }) => api.get(text);
    BeforeAll(note("start"));
    AfterAll(note("end"));
    Before(note("before"));
    Before("@admin and not @guest", note("admin"));
    Before("@broken", () => { throw new Error("no database"); });
    After(({ api, scenario, response, hasResponse }) => api.get("after-" + scenario.failed + "-" + hasResponse));
    After("@admin", note("after-admin"));
    Given("I borrow :thing", ({ api, cleanup }, thing) => cleanup(() => api.get("return-" + thing)));
    Given("I borrow trouble", ({ cleanup }) => cleanup(() => { throw new Error("cannot return it"); }));
  `).replace('"I borrow :thing"', '"I borrow a :thing"');
  const source = feature({
    "@admin passes":
      'Given I borrow a pen\nAnd a variable "id" with value "1"\nAnd afterwards I request "/delete-{{ id }}"\nAnd a variable "id" with value "2"',
    fails:
      'Given I borrow a cup\nAnd I borrow trouble\nThen the response code is 200\nAnd I request "/never"',
    "@broken hook fails": 'When I request "/never"',
  });
  const run = await project(
    { "a.feature": source, "features/steps/hooks.js": hooks },
    { baseUri },
  ).jest();

  expect(urls().join(" ")).toBe(
    "/start /before /admin /delete-1 /return-pen /after-admin /after-false-true /before /return-cup /after-true-false /before /after-true-false /end",
  );
  expect(run.message("fails")).toMatch(
    /^Error: There is no response yet[^]*A clean-up also failed: cannot return it/,
  );
  expect(run.message("hook fails")).toMatch(/A Before hook failed: no database[^]*hooks.js:\d+/);
});

test.each(["BeforeAll", "AfterAll"])("a failing %s hook fails the run", async (hook) => {
  const files = {
    "a.feature": feature({ S: 'Given a variable "a" with value "b"' }),
    "features/steps/a.js": steps(`${hook}(() => { throw new Error("broken"); });`),
  };
  const run = await project(files).jest();
  expect([run.code, run.stderr]).toEqual([
    1,
    expect.stringContaining(`${hook} hook failed: broken`),
  ]);
});

test("BeforeRequest sees each request as it leaves, but not one that leaves for another origin", async () => {
  const other = await serve();
  const { baseUri, requests } = await serve((seen, response) =>
    seen.url === "/away"
      ? json(response, {}, 302, { Location: other.baseUri })
      : echo(seen, response),
  );
  const hook = steps(`BeforeRequest(async ({ request, api, state }) => {
    state.key ??= (await api.get("/key")).status;
    request.setHeader("X-Signature", [state.key, request.method, new URL(request.url).pathname, request.body].join());
  });`);
  const source = feature({
    S: 'When I send a POST request to "/a" with values:\n| b | c |\nAnd I request "/away"',
  });
  await project({ "a.feature": source, "features/steps/a.js": hook }, { baseUri }).passes(1);
  expect([...requests, ...other.requests].map(({ headers }) => headers["x-signature"])).toEqual([
    undefined,
    '200,POST,/a,{"b":"c"}',
    "200,GET,/away,",
    undefined,
  ]);
});

test("a header, cookie or variable of one scenario is absent in the next", async () => {
  const { baseUri, requests } = await serve((_seen, response) =>
    json(response, {}, 200, { "Set-Cookie": "visit=1" }),
  );
  const source = feature({
    first:
      'Given I set header "X-A" with value "1"\nAnd a variable "v" with value "1"\nAnd I request "/"\nAnd I request "/"\nAnd I add "X-B" header equal to "1"',
    second: 'When I request "/{{v}}"',
  });
  await project({ "a.feature": source }, { baseUri, cookies: true }).passes(2);
  const seen = requests.map(({ url, headers }) =>
    [url, headers["x-a"], headers["x-b"], headers.cookie].join(),
  );
  expect(seen).toEqual(["/,1,,", "/,1,,visit=1", "/%7B%7Bv%7D%7D,,,"]);
});
