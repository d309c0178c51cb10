import { doc, feature, project, steps } from "../support/run";
import { echo, json, serve } from "../support/servers";

const byStatus = (seen, response) =>
  /^\/\d+$/.test(seen.url) ? json(response, {}, Number(seen.url.slice(1))) : echo(seen, response);

describe("what the steps leave open", () => {
  const OWN = steps(`
    When("I send :path myself", async ({ request }, path) => void (await request.send("GET", path)));
    When("I send :path and look", async ({ request }, path) => expect(await request.send("GET", path)).toHaveStatus(500));
    Given("a fixture fails", ({ api }) => api.get("/404"));
    When("I send a body of my own", ({ request }) => request.send("POST", "/own", { json: {} }));
    Then("I only name the response", ({ response }) => void response);
    require("behat-api-jest").AfterStep(({ hasResponse, response }) => hasResponse && response.status);
    After(({ hasResponse, response }) => hasResponse && response.status);
  `);
  let run: Awaited<ReturnType<ReturnType<typeof project>["jest"]>>;
  let server: Awaited<ReturnType<typeof serve>>;
  let source: string;
  const lineOf = (text: string) => source.split("\n").findIndex((line) => line.includes(text)) + 1;

  beforeAll(async () => {
    server = await serve(byStatus);
    source = feature({
      "before the next":
        'When I request "/503"\nAnd I request "/never"\nThen the response code is 200',
      "at the end": 'When I request "/502"\nAnd a variable "a" with value "b"',
      "own send": 'When I send "/500" myself',
      named: 'When I request "/501"\nThen I only name the response',
      "in a helper": 'Given I run the scenario "Break"\nAnd I request "/never"',
      "@helper Break": 'When I request "/418"',
      "own look": 'When I send "/500" and look',
      fixture: "Given a fixture fails",
      unsent: `Given the request body is:${doc("left")}And afterwards I request "/clean"`,
      "two bodies": `Given the request body is:${doc("first")}When I send a body of my own`,
      empty: "",
      "@skip planned": "",
    });
    const onlyBackground =
      'Feature: G\nBackground:\nGiven I request "/never"\nScenario: only a Background\n';
    const files = { "a.feature": source, "b.feature": onlyBackground, "features/steps/a.js": OWN };
    run = await project(files, { baseUri: server.baseUri, dialect: "strict" }).jest();
  });

  test("an error that a step or a fixture has dealt with is fine", () => {
    expect([run.passed, run.skipped]).toEqual([["own look", "fixture"], ["planned"]]);
  });

  test.each([
    ["before the next", '"/503"', 503],
    ["at the end", '"/502"', 502],
    ["own send", '"/500" myself', 500],
    ["named", '"/501"', 501],
    ["in a helper", '"/418"', 418],
  ])("an error that no step reads fails where it was sent: %s", (title, step, status) => {
    expect(run.message(title)).toContain(`This request got ${status}`);
    expect(run.message(title)).toContain(`at a.feature:${lineOf(step)}\n`);
    expect(server.urls()).not.toContain("/never");
  });

  test("a failure in a helper shows the caller's line too", () => {
    expect(run.message("in a helper")).toMatch(
      new RegExp(
        `at a.feature:${lineOf("I run the scenario")}\\s+In the scenario "Break":\\s+> \\d+ \\| When I request "/418"`,
      ),
    );
  });

  test("a body that is never sent fails at its line, and does not go with a clean-up", () => {
    expect(run.message("unsent")).toMatch(
      /prepares a body that no request sends[^]*> \d+ \| Given the request body is/,
    );
    expect(server.requests.find(({ url }) => url === "/clean")?.body).toHaveLength(0);
  });

  test("a step's own body does not replace a prepared one", () => {
    expect(run.message("two bodies")).toContain("A request has one body");
  });

  test.each(["empty", "only a Background"])("a scenario without steps fails: %s", (title) => {
    expect(run.message(title)).toContain("This scenario has no steps");
  });
});

test("a link keeps the credentials of baseUri, and takes none to another origin", async () => {
  const other = await serve();
  const { baseUri, requests } = await serve((_seen, response) =>
    json(response, { near: "/next", far: `${other.baseUri}/far` }, 200, { "Set-Cookie": "sid=1" }),
  );
  const source = feature({
    S: `Given the "X-Api-Key" request header is "a-long-key"\nAnd the "Accept" request header is "a/b"\nWhen I request "/"
      And I follow the link in the JSON node "near"\nAnd I follow the link in the JSON node "far"`,
  });
  await project(
    { "a.feature": source },
    { baseUri: baseUri.replace("//", "//ada:sesame@"), dialect: "strict" },
  ).passes(1);
  const sent = [requests[1], other.requests[0]].map(({ headers }) => [
    headers.authorization,
    headers["x-api-key"],
    headers.cookie,
    headers.accept,
  ]);
  expect(sent).toEqual([
    [`Basic ${btoa("ada:sesame")}`, "a-long-key", "sid=1", "a/b"],
    [undefined, undefined, undefined, "a/b"],
  ]);
});

describe("the warning about Behat's habits", () => {
  const FORM = "Given the following form parameters are set:\n| name | value |\n| a | b |\n";
  const HABITS = [
    [
      `When I request "/" using HTTP POST with JSON body:${doc("{}")}And I request "/"`,
      ":7: this request sends the body of an earlier one again",
    ],
    [`${FORM}When I request "/" using HTTP DELETE`, ":6: this DELETE goes out as POST"],
    [
      'Given the "Authorization" request header is "a"\nAnd the "Authorization" request header is "b"\nWhen I request "/"',
      ":5: the authorization header was set twice",
    ],
  ];
  const warningsOf = ({ stderr }) =>
    stderr.split("\n").filter((line) => line.includes("as in Behat"));

  test.each(HABITS)(
    "comes once for %j, with its line and the setting",
    async (scenario, warning) => {
      const { baseUri } = await serve();
      const files = {
        "a.feature": feature({ 1: scenario, 2: scenario }),
        "b.feature": feature({ 3: scenario }),
      };
      const run = await project(files, { baseUri }).passes(3);
      expect(warningsOf(run)).toEqual([expect.stringContaining(`.feature${warning}`)]);
      expect(run.stderr).toContain('set dialect: "strict"');
    },
  );

  test("does not come where a dialect is set", async () => {
    const { baseUri } = await serve();
    const source = feature(
      Object.fromEntries(HABITS.map(([scenario], index) => [index, scenario])),
    );
    expect(
      warningsOf(await project({ "a.feature": source }, { baseUri, dialect: "imbo1" }).passes(3)),
    ).toEqual([]);
  });

  test("does not come where no request is changed", async () => {
    const { baseUri } = await serve();
    const post = `When I request "/" using HTTP POST with JSON body:${doc("{}")}`;
    const source = feature({
      "a new body each time": `${post}${post}And I send a GET request to "/"`,
      "a form by POST": `${FORM}When I request "/" using HTTP post`,
      "a value added on purpose":
        'Given the "A" request header is "1"\nAnd the "A" request header contains "2"\nWhen I request "/"',
      "the last value alone":
        'Given I set header "A" with value "1"\nAnd I set header "A" with value "2"\nWhen I send a "GET" request to "/"',
    });
    expect(warningsOf(await project({ "a.feature": source }, { baseUri }).passes(4))).toEqual([]);
  });
});
