import { doc, feature, project, steps } from "../support/run";
import { serve } from "../support/servers";

const STEPS = steps(`
  Given("I have :count apple(s) in/at :place", (_, ...args) => expect(args).toStrictEqual(["3", "the hall"]));
  Given("{int} cukes cost {float} in {string}", (_, ...args) => expect(args).toStrictEqual([3, 1.5, "a b"]));
  Given(/^a regex with (\\d+)( more)?$/g, (_, ...args) => expect(args).toStrictEqual(["7", undefined]));
  Given("this table:", ({ table }) => {
    expect(table.raw()).toStrictEqual([["a", "__proto__"], ["1", "2"]]);
    expect(table.rows()).toStrictEqual([["1", "2"]]);
    expect(table.hashes()).toStrictEqual([JSON.parse('{"a": "1", "__proto__": "2"}')]);
    expect(table.rowsHash()).toStrictEqual({ a: "__proto__", 1: "2" });
  });
  Given("this text:", ({ docString }) => expect(docString).toBe("hello Ada"));
  Given("I am :name", async ({ step, variables }, name) => {
    variables.set("me", name);
    await step('the "X-Me" request header is "{{ me }}"');
    await step("this text:", "hello {{ me }}");
  });
  Then("the values are native", async ({ response, variables, api }) => {
    expect(response.json()).toStrictEqual({ method: "GET", url: "/a", headers: expect.any(Object), body: "" });
    expect(response.headers).toBeInstanceOf(Object);
    expect(response.bytes).toBeInstanceOf(Buffer);
    expect(api.get("/")).toBeInstanceOf(Promise);
    await expect(api.get("/", { jsno: 1 })).rejects.toBeInstanceOf(Error);
    variables.set("node", { big: 2n ** 64n, list: [1] });
    expect(variables.get("node")).toStrictEqual({ big: 2n ** 64n, list: [1] });
    expect([variables.get("none", 5), variables.render("{{ node.big }} {{ preset }}")]).toEqual([5, "18446744073709551616 given"]);
  });
  When("I use the fixture client", async (context) => {
    await context.api.post("/fixture", { json: { a: 1 } });
    expect(context.response.request.url).toMatch(/\\/a$/);
  });
  When("I send it myself", ({ request }) => (request.setHeader("X-Own", "1"), request.send("PUT", "/own")));
  When("I open :link", { kinds: { link: "url" } }, ({ request }, link) => request.send("GET", link));
  Given("I count", ({ state }) => expect((state.count = (state.count ?? 0) + 1)).toBe(1));
  Then("the response code is :code", (_, code) => expect(code).toBe("overridden"));
  Given("twice", () => {});
  Given(/^twice$/, () => {});
  Given("I forget to wait", ({ step }) => { step('the "A" request header is "b"'); });
  Given("I throw :what", (_, what) => { throw { text: "words", nothing: undefined }[what]; });
  Given("I read too early", async ({ request, response }) => { await request.send("GET", "/a"); expect(response).not.toHaveStatus(500); });
  Given("I never return", () => new Promise(() => {}));
  Given("I take {int}", () => {});
  Given("I take a while", () => new Promise((resolve) => setTimeout(resolve, 300)));
  Given("I fake the timers", () => jest.useFakeTimers());
  Then("it matches its snapshot", ({ response }) => expect(response.status).toMatchSnapshot());
  defineMatcher("startsWith", (actual, prefix) => String(actual).startsWith(prefix) || "it starts otherwise");
  defineMatcher("later", async () => false);
`);

const PASSING = {
  patterns: `Given I HAVE 3 apples at 'the hall'\nAnd 3 cukes cost 1.5 in "a b"\nAnd a regex with 7\nAnd a regex with 7`,
  tables: "Given this table:\n| a | __proto__ |\n| 1 | 2 |",
  "nested steps":
    'Given I am Ada\nWhen I request "/a"\nThen the JSON node "headers.x-me" should be equal to "Ada"',
  "native values": 'When I request "/a"\nThen the values are native',
  "api and request": `Given I set header "X-Test" with value "1"\nAnd I request "/a"\nAnd I use the fixture client
    And the request body is:${doc("prepared")}When I send it myself
    Then the response body contains JSON:${doc('{"method": "PUT", "body": "prepared", "headers": {"x-test": "1", "x-own": "1", "x-all": "yes"}}')}`,
  kinds:
    'Given a variable "v" with value "a/b"\nWhen I open "/x/{{ v }}"\nThen the JSON node "url" should be equal to "/x/a%2Fb"',
  "state, first": "Given I count",
  "state, second": "Given I count",
  override: "Then the response code is overridden",
  "own matcher": `When I request "/a"\nThen the response body contains:${doc('{"method": "@startsWith(G)"}')}`,
  "Jest's timeout does not apply": "Given I take a while",
};

const FAILING = {
  ambiguous: 'Given I request "/never"\nAnd twice',
  undefined: 'Given I request "/never"\nThen within 1 second, nothing of the kind',
  forgotten: "Given I forget to wait",
  "thrown text": "Given I throw text",
  "thrown nothing": "Given I throw nothing",
  early: "Given I read too early",
  endless: "Given I never return",
  rounded: "Given I take 9007199254740993",
  "no table": "Given this table:",
  "own matcher's message": `When I request "/a"\nThen the response body contains JSON:${doc('{"method": "@startsWith(P)"}')}`,
  "async matcher": `When I request "/a"\nThen the response body contains JSON:${doc('{"method": "@later()"}')}`,
  snapshot: 'When I request "/a"\nThen it matches its snapshot',
};

let run: Awaited<ReturnType<ReturnType<typeof project>["jest"]>>;
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  server = await serve();
  const files = {
    "a.feature": feature({
      ...PASSING,
      ...FAILING,
      "fake timers": 'Given I fake the timers\nWhen I request "/a"',
    }),
    "__snapshots__/a.feature.snap":
      "// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\nexports[`F snapshot 1`] = `404`;\n",
    "features/steps/all.js": STEPS,
  };
  const options = {
    baseUri: server.baseUri,
    stepTimeout: 2000,
    headers: { "X-All": "yes" },
    variables: { preset: "given" },
  };
  run = await project(files, options, { testTimeout: 100 }).jest();
});

test("patterns, tables, nested steps, state and the clients work as documented", () => {
  expect({ passed: run.passed, log: run.passed.length > 11 || run.stderr }).toEqual({
    passed: [...Object.keys(PASSING), "fake timers"],
    log: true,
  });
});

test("the fixture client sends the configured headers and not the scenario's", () => {
  const { headers, body } = server.requests.find(({ url }) => url === "/fixture")!;
  expect([headers["x-all"], headers["x-test"], body.toString()]).toEqual([
    "yes",
    undefined,
    '{"a":1}',
  ]);
});

test("a scenario with an undefined or ambiguous step sends nothing", () => {
  expect(server.urls()).not.toContain("/never");
});

test.each([
  [
    "ambiguous",
    /Ambiguous step: twice[^]*twice {2}\(features\/steps\/all.js:\d+\)\n.*\/\^twice\$\/ {2}\(features/,
  ],
  ["undefined", /Undefined step: nothing of the kind/],
  ["forgotten", /ended before step\(.*\) did. Put "await" before it/],
  ["thrown text", /not an Error was thrown: 'words'[^]*at features\/steps\/all.js:\d+/],
  ["thrown nothing", /not an Error was thrown: undefined/],
  ["early", /"response" was read before the request was sent/],
  ["endless", /did not finish within 2000 ms. The "stepTimeout" option/],
  ["rounded", /9007199254740993 is too large for a number.*\{biginteger\}/],
  ["no table", /This step needs a table/],
  ["own matcher's message", /method +@startsWith\(P\): it starts otherwise/],
  ["async matcher", /@later must return true, false, a message or nothing/],
  ["snapshot", /toMatchSnapshot[^]*> \d+ \| Then it matches its snapshot/],
])("%s fails with its cause", (title, cause) => {
  expect(run.message(title)).toMatch(cause);
});
