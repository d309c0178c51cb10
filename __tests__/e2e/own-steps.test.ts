import { doc, feature, project } from "../support/run";
import { json, serve } from "../support/servers";

const STEPS = `
  const { Given, When, Then, Before, After, BeforeStep, AfterStep, defineTransform, scenarioContext } = require("behat-api-jest");
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  When("I break it", ({ request }) => { request.send("POST", "/slow"); });
  Then("it is fine", ({ response }) => response.status === 500);
  Then("it is fine later", async () => false);
  Given("a flag is cleared", ({ state }) => (state.flag = false));
  Given("it returns :signal", (_, signal) => signal);
  Before("@pending", () => "pending");

  Then("the response code is :code", ({ step, state }, code) => ((state.overridden = true), step("the response code is " + code)));
  Then("the override ran", ({ state }) => expect(state.overridden).toBe(true));
  Given("ping", ({ step }) => step("pong"));
  Given("pong", ({ step }) => step("ping"));
  Given("I count down from {int}", ({ step }, n) => (n > 0 ? step("I count down from " + (n - 1)) : undefined));

  defineTransform(/%\\{(\\w+)\\}/, ({ variables }, name) => variables.get(name));
  defineTransform(/<<next>>/, async ({ state }) => (await pause(1), (state.n = (state.n ?? 0) + 1)));
  Given("I keep braces", ({ variables }) => (variables.set("braces", "{{ secret }}"), variables.set("marker", "%{braces}")));
  Given("I echo :text", ({ request, table }, text) => request.send("POST", "/echo", { json: [text, ...table.raw().flat()] }));

  Given("I paint it {color} with {pair}", (_, color, pair) => {
    expect([color, pair]).toEqual([{ name: "red" }, [1, 2]]);
    color.name = "changed";
  });

  BeforeStep("@traced", ({ api }, { keyword, text, line }) => api.post("/trace", { body: "before " + keyword + " " + text + " " + typeof line }));
  AfterStep("@traced", ({ api }, { text, failed }) => api.post("/trace", { body: "after " + text + " " + failed }));
  BeforeStep("@blocked", () => { throw new Error("not now"); });
  AfterStep("@spoilt", () => { throw new Error("spoilt"); });

  Given("I attach things", ({ attach }) => (attach("a note"), attach(Buffer.from([0, 255]), "image/png")));
  Given("I attach an object", ({ attach }) => attach({}));
  Given("there is no printer", ({ skip, cleanup, api }) => (cleanup(() => api.get("/cleaned")), skip("no printer")));
  After("@late", ({ skip }) => skip());

  const title = () => scenarioContext().scenario.title;
  Then("my helper knows the title :title", async (_, expected) => (await pause(20), expect(title()).toBe(expected)));

  Then("a check is left running", ({ api }) => void api.get("/slow").then((response) => expect(response).toHaveStatus(404)));
  When("I outstay the scenario", async ({ api }) => {
    await pause(1700);
    globalThis.lateSend = await api.get("/never").then(() => "sent", (error) => error.message);
  });
  Then("the late send was refused", async () => {
    while (!globalThis.lateSend) await pause(10);
    expect(globalThis.lateSend).toContain("The scenario has ended");
  });
`;

// It loads after the file that uses its types.
const TYPES = `
  const { defineParameterType } = require("behat-api-jest");
  defineParameterType({ name: "color", regexp: /"([^"]*)"/, transformer: async (name) => ({ name }) });
  defineParameterType({ name: "pair", regexp: /(\\d+)x(\\d+)/, transformer: (a, b) => [Number(a), Number(b)] });
`;

const JEST_CUCUMBER = `
  const { scenarioContext } = require("behat-api-jest");
  const shelfSteps = ({ given, and, then }) => {
    let books;
    given("These Books:", (rows) => { books = rows; });
    and(/^a note for (\\w+):$/, (name, text) => { books.push({ name, text }); });
    then(/^the shelf has (\\d+)$/, (...args) => {
      expect(args).toEqual([String(books.length)]);
      expect(books).toStrictEqual([{ title: "Flatland" }, { name: "Ada", text: "Hello" }]);
      expect(scenarioContext().response).toHaveStatus(200);
    });
  };
  function helper({ name }) { throw new Error("A helper was called for " + name); }
  module.exports = { shelfSteps, default: shelfSteps, helper };
`;

const SHELF = `Given these books:\n| title |\n| Flatland |\nAnd a note for Ada:${doc("Hello")}When I request "/"\n`;

const PASSING = {
  "a Given may return false": "Given a flag is cleared",
  override: 'When I request "/"\nThen the response code is 200\nAnd the override ran',
  recursion: "Given I count down from 100",
  transforms: `Given a variable "id" with value "7"\nAnd I keep braces
    When I send a POST request to "/books/%{id}" with body:${doc("%{id} %{braces} {{ marker }} <<next>>")}
    And I echo "%{id}-<<next>>"\n| <<next>> | {{ id }} |`,
  "parameter types":
    'Given a variable "c" with value "red"\nAnd I paint it "{{ c }}" with 1x2\nAnd I paint it "{{ c }}" with 1x2',
  attachments: "Given I attach things",
  "jest-cucumber": `${SHELF}Then the shelf has 2`,
};

const FAILING = {
  forgotten: 'When I request "/"\nAnd I break it\nThen the response code is 200',
  false: 'When I request "/"\nThen it is fine',
  "false later": "Then it is fine later",
  pending: "Given it returns pending",
  skipped: "Given it returns skipped",
  "@pending pending hook": "Given a flag is cleared",
  "failing override": 'When I request "/"\nThen the response code is 404',
  endless: "Given ping",
  "empty transform": 'When I request "/%{nothing}"',
  "@traced traced": 'Given I count down from 1\nThen it returns pending\nAnd I request "/never"',
  "@blocked blocked": 'When I request "/never"',
  "@spoilt spoilt": 'Given a flag is cleared\nAnd I request "/never"',
  "attached object": "Given I attach an object",
  "@late late skip": "Given a flag is cleared",
  "failing jest-cucumber": `${SHELF}Then the shelf has 3`,
  "left running": "Then a check is left running",
  outstays: "When I outstay the scenario",
};

let run: Awaited<ReturnType<ReturnType<typeof project>["jest"]>>;
let server: Awaited<ReturnType<typeof serve>>;
let suite: ReturnType<typeof project>;

beforeAll(async () => {
  server = await serve(({ url }, response) =>
    setTimeout(() => json(response, {}), url === "/slow" ? 50 : 0),
  );
  const source = feature({
    ...PASSING,
    ...FAILING,
    "after the end": "Then the late send was refused",
    "no printer": 'Given there is no printer\nAnd I request "/never"',
  });
  const files = {
    "a.feature": source,
    "features/steps/all.js": STEPS,
    "features/steps/shelf.js": JEST_CUCUMBER,
    "features/steps/types.js": TYPES,
  };
  suite = project(files, {
    baseUri: server.baseUri,
    stepTimeout: 1500,
    reports: { messages: "r.ndjson" },
  });
  run = await suite.jest();
});

const bodiesOf = (path: string) =>
  server.requests.filter(({ url }) => url === path).map(({ body }) => body.toString());

test("what is right passes, and what is skipped sends nothing more", () => {
  expect(run.passed).toEqual([...Object.keys(PASSING), "after the end"]);
  expect([run.skipped, bodiesOf("/never"), bodiesOf("/cleaned")]).toEqual([
    ["no printer"],
    [],
    [""],
  ]);
});

test.each([
  ["forgotten", /ended before request.send\(\) did. Put "await" before it[^]*\| And I break it/],
  ["false", /returned false. A Then states its check with expect/],
  ["false later", /returned false/],
  ["pending", /returned "pending", so it is not written yet/],
  ["skipped", /returned "skipped", which skips nothing. Call skip/],
  ["pending hook", /A Before hook failed: The hook returned "pending"/],
  ["failing override", /Expected the status to be 404, but it is 200/],
  ["endless", /more than 100 levels deep:\n {2}ping\n {2}pong\n {2}ping/],
  ["empty transform", /must return a string, and for "%\{nothing\}" it returned undefined/],
  ["blocked", /A BeforeStep hook failed: not now/],
  ["spoilt", /An AfterStep hook failed: spoilt[^]*\| Given a flag is cleared/],
  ["attached object", /attach\(\) takes a string or bytes/],
  ["late skip", /An After hook failed: skip\(\) ends a scenario from a step or a Before hook/],
  ["failing jest-cucumber", /toEqual[^]*features\/steps\/shelf.js:\d+/],
  ["left running", /to be 404, but it is 200/],
  ["outstays", /did not finish within 1500 ms/],
])("%s fails with its cause", (title, cause) => {
  expect(run.message(title)).toMatch(cause);
});

test("a transform rewrites what the author wrote, and neither its value nor a variable's is read again", () => {
  expect(bodiesOf("/books/7")).toEqual(["7 {{ secret }} %{braces} 1"]);
  expect(bodiesOf("/echo")).toEqual(['["7-2","3","7"]']);
});

test("step hooks run around the scenario's own steps, up to the one that fails", () => {
  expect(bodiesOf("/trace")).toEqual([
    "before Given I count down from 1 number",
    "after I count down from 1 false",
    "before Then it returns pending number",
    "after it returns pending true",
  ]);
});

test("attachments reach the report", () => {
  const attachments = suite
    .read("r.ndjson")
    .trim()
    .split("\n")
    .flatMap((line) => JSON.parse(line).attachment ?? []);
  expect(attachments).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ body: "a note", mediaType: "text/plain" }),
      expect.objectContaining({ body: "AP8=", mediaType: "image/png", contentEncoding: "BASE64" }),
    ]),
  );
});

test("scenarioContext() is each scenario's own when they run at once", async () => {
  const titles = Object.fromEntries(
    ["a", "b", "c"].map((title) => [title, `Then my helper knows the title "${title}"`]),
  );
  await suite
    .configure({ concurrency: 3 })
    .write({ "a.feature": feature(titles) })
    .passes(3);
});

test("a parameter type that no file defines fails the feature file", async () => {
  const { code, stderr } = await suite.write({ "features/steps/types.js": "" }).jest();
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/Undefined parameter type 'color'[^]*defineParameterType/),
  ]);
});
