import { engine } from "../support/engine";
import { doc, feature, project, run } from "../support/run";
import { json, serve } from "../support/servers";

type Scenarios = Record<string, string>;

const FILE = "features/steps/books.feature";
const get = (url: string) => `When I send a GET request to "${url}"`;
const post = (text: string) => `When I send a POST request to "/books" with JSON body:${doc(text)}`;
const status = (code: number) => `Then the response status code should be ${code}`;
const set = (name: string, value: string) => `Given a variable "${name}" with value '${value}'`;
const LOOK_UP = { "I look up :title": get("/books?title={{ title }}") };

const helpers = (scenarios: Scenarios) =>
  feature(Object.fromEntries(Object.entries(scenarios).map(([t, s]) => [`@helper ${t}`, s])));

/** Runs one scenario. The API counts its requests in `n`. */
async function play(defined: Scenarios | string, scenario: string, more: object = {}) {
  const { code, ...options } = more as { code?: string };
  const api = await serve((_seen, response) => json(response, { n: api.requests.length }));
  const files = {
    [FILE]: typeof defined === "string" ? defined : helpers(defined),
    "features/a.feature": scenario.startsWith("Feature") ? scenario : feature({ it: scenario }),
  };
  const all = { baseUri: api.baseUri, dialect: "strict", ...options };
  const result = await run(files, all, { steps: code });
  return {
    ...result,
    failure: () => result.message("it"),
    sent: api.requests.map(({ method, url, body }) => `${method} ${url} ${body}`.trim()),
  };
}

describe("an argument", () => {
  test("is a variable for that call alone, escaped for its place", async () => {
    const scenario = `${set("title", "mine")}\nWhen I look up 'A & "B"'\n${get("/{{ title }}")}`;
    expect((await play(LOOK_UP, scenario)).sent).toEqual([
      "GET /books?title=A%20%26%20%22B%22",
      "GET /mine",
    ]);
  });

  test("is gone after the call", async () => {
    const { failure } = await play(LOOK_UP, `When I look up Emma\n${get("/{{ title }}")}`);
    expect(failure()).toContain('The template variable "title" is unknown');
  });

  test("is rendered once, through any number of steps", async () => {
    const defined = { ...LOOK_UP, "I find :it": 'When I look up "{{ it }}"' };
    const { sent } = await play(defined, 'When I find "{{ v }}"', {
      variables: { v: '"{{ w }}"', w: "twice" },
    });
    expect(sent).toEqual([`GET /books?title=${encodeURIComponent('"{{ w }}"')}`]);
  });

  test("does not reach into a Gherkin step that is called, and is the same after it", async () => {
    const defined = {
      "I pick :id": `When I list\nAnd I show "b"\n${get("/outer/{{ id }}")}`,
      "I list": get("/scenario/{{ id }}"),
      "I show :id": get("/inner/{{ id }}"),
    };
    const { sent } = await play(defined, `${set("id", "s")}\nWhen I pick a`);
    expect(sent).toEqual(["GET /scenario/s", "GET /inner/b", "GET /outer/a"]);
  });

  test("is seen by a step in code and by a scenario that is run", async () => {
    const defined = {
      "I pick :id": 'When code runs\nAnd I run the scenario "plain"',
      plain: get("/plain/{{ id }}"),
    };
    const code =
      'When("code runs", ({ api, variables }) => api.get(`/code/${variables.get("id")}`));';
    expect((await play(defined, "When I pick a", { code })).sent).toEqual([
      "GET /code/a",
      "GET /plain/a",
    ]);
  });

  test.each(["I get", "I fetch", "later I get"])(
    "that is passed on as a URL has its values escaped: %s",
    async (words) => {
      const defined = {
        "I get :url": get("{{ url }}"),
        "I fetch :it": 'When I get "{{ it }}"',
        "later I get :it": 'When afterwards I get "{{ it }}"',
      };
      const { sent } = await play(defined, `When ${words} "/a?q={{ v }}"`, {
        variables: { v: "b&c=#" },
      });
      expect(sent).toEqual(["GET /a?q=b%26c%3D%23"]);
    },
  );

  test("never reaches a call that runs beside its own", async () => {
    const defined = { ...LOOK_UP, "I read :title": `${get("/a")}\n${get("/{{ title }}")}` };
    const code =
      'When("both", ({ step }) => Promise.all([step("I read a"), step("I look up b")]));';
    const { failure, sent } = await play(defined, "When both", { code });
    expect(failure()).toContain(
      "cannot run at the same time, and this one has not ended: I read a",
    );
    expect(sent).toEqual(["GET /a", "GET /a"]);
  });

  test("may come from an example row", async () => {
    const outline = `Feature: F\nScenario Outline: <t>\nWhen I look up "{{ $example.t }}"\nExamples:\n| t |\n| a |\n| 5" |`;
    expect((await play(LOOK_UP, outline)).sent).toEqual([
      "GET /books?title=a",
      "GET /books?title=5%22",
    ]);
  });
});

test.each(["n", "title"])("what a step remembers as %s lasts", async (name) => {
  const defined = { "I note :title": `${get("/a")}\nAnd I remember JSON node "n" as "${name}"` };
  const { sent } = await play(defined, `When I note x\n${get(`/{{ ${name} }}`)}`);
  expect(sent.at(-1)).toBe("GET /1");
});

test("a step runs without the Background of its file", async () => {
  const source = helpers(LOOK_UP).replace("\n", `\nBackground:\n${get("/background")}\n`);
  expect((await play(source, "When I look up a")).sent).toEqual(["GET /books?title=a"]);
});

test("each row of an outline defines a step", async () => {
  const source = `Feature: F\n@helper\nScenario Outline: I open the <name>\n${get("<path>")}
    Examples:\n| name | path |\n| shop | /s |\n| till | /t |`;
  expect((await play(source, "When I open the till\nAnd I open the shop")).sent).toEqual([
    "GET /t",
    "GET /s",
  ]);
});

describe("what stands under a step", () => {
  const defined = {
    ...LOOK_UP,
    "I add:": post("{{ docString }}"),
    "I add a book:": post('{"title": "{{ title }}", "year": {{ year|default(1884) }} }'),
  };

  test("a doc string is {{ docString }}, rendered once", async () => {
    const { sent } = await play(defined, `When I add:${doc('{"a": "{{ v }}"}')}`, {
      variables: { v: '"{{ v }}' },
    });
    expect(sent).toEqual([String.raw`POST /books {"a": "\"{{ v }}"}`]);
  });

  test.each([
    ['I send a POST request to "/a" with form data:', "a=1\nb={{ v }}", "a=1&b=%22%26"],
    [
      'I send the following GraphQL request to "/a":',
      'query { a(b: "{{ v }}") }',
      JSON.stringify({ query: 'query { a(b: "\\"&") }' }),
    ],
  ])("a doc string is escaped for the step that it is passed to: %s", async (inner, text, body) => {
    const passOn = { "I pass on:": `When ${inner}${doc("{{ docString }}")}` };
    const { sent } = await play(passOn, `When I pass on:${doc(text)}`, { variables: { v: '"&' } });
    expect(sent).toEqual([`POST /a ${body}`]);
  });

  test("a doc string is optional if a section tests for it", async () => {
    const optional = { "I add(:)": post("[{{#docString}}{{ docString }}{{/docString}}]") };
    const { sent } = await play(optional, `When I add\nAnd I add:${doc("1")}`);
    expect(sent).toEqual(["POST /books []", "POST /books [1]"]);
  });

  test("a table's rows are variables for that call alone", async () => {
    const scenario =
      'When I add a book:\n| title | 5" |\n| year | 1 |\nAnd I add a book:\n| title | b |';
    expect((await play(defined, scenario)).sent).toEqual([
      String.raw`POST /books {"title": "5\"", "year": 1 }`,
      'POST /books {"title": "b", "year": 1884 }',
    ]);
  });

  test.each([
    ["an unused doc string", `When I look up a${doc("b")}`, "doc string under it would be ignored"],
    ["a missing doc string", "When I add:", "This step needs a doc string"],
    ["a missing row", "When I add a book:", 'The template variable "title" is unknown'],
    ["an unused name", "When I add a book:\n| titel | a |", 'Did you mean "title"?'],
    ["a placeholder's name", "When I look up a\n| title | b |", 'is given "title" twice'],
    ["three columns", "When I add a book:\n| title | a | b |", "a table of 2 columns"],
  ])("%s fails before anything is sent, also in a Behat dialect", async (_, scenario, message) => {
    const { failure, sent } = await play(defined, scenario, { dialect: "webapi" });
    expect(failure()).toContain(message);
    expect(sent).toEqual([]);
  });
});

describe("which step runs", () => {
  test("one in code wins, and can call the one in Gherkin", async () => {
    const code = 'When("I look up :t", ({ step }) => step(\'I look up "changed"\'));';
    expect((await play(LOOK_UP, "When I look up a", { code })).sent).toEqual([
      "GET /books?title=changed",
    ]);
  });

  test("a built-in one wins, and the run says that the other never runs", async () => {
    const { sent, stderr } = await play({ "I request :url": get("/own") }, 'When I request "/a"');
    expect(sent).toEqual(["GET /a"]);
    expect(stderr).toContain(`"I request :url" at ${FILE}:3 never runs`);
  });

  test("two in Gherkin are ambiguous", async () => {
    const { failure } = await play({ ...LOOK_UP, "I look :where a": get("/") }, "When I look up a");
    expect(failure()).toContain(`I look up :title  (${FILE}:3)\n  I look :where a  (${FILE}:6)`);
  });

  test("an undefined step is offered the nearest", async () => {
    expect((await play(LOOK_UP, 'When I look upp "a"')).failure()).toContain("I look up");
  });

  test("a helper outside the step files defines none", async () => {
    const source = helpers(LOOK_UP) + "Scenario: it\nWhen I look up a";
    expect((await run(source, { dialect: "strict" })).message("it")).toContain("Undefined step");
  });

  test.each(["glue/*", "glue/books.feature"])("the steps option can name %s", async (glob) => {
    const files = {
      "glue/books.feature": helpers({ "it is set": set("a", "1") }),
      "a.feature": feature({ it: "Given it is set" }),
    };
    await project(files, { steps: glob }).passes(1);
  });
});

describe("a failure", () => {
  test("shows the line of each step on the way", async () => {
    const defined = { outer: "When inner", inner: `${get("/a")}\n${status(201)}` };
    expect((await play(defined, "When outer")).failure()).toMatch(
      /> 3 \| When outer[^]*"outer":[^]*> 4 \| When inner[^]*"inner":[^]*> 8 \| Then the response/,
    );
  });

  test("in an undefined inner step comes before anything is sent", async () => {
    const { failure, sent } = await play({ outer: `${get("/a")}\nThen nothing` }, "When outer");
    expect(failure()).toMatch(/Undefined step: nothing[^]*> 5 \| Then nothing/);
    expect(sent).toEqual([]);
  });

  test.each([
    [{ a: "When a" }, "When a", '"a" → "a"'],
    [{ a: "When b", b: "When a" }, "When a", '"a" → "b" → "a"'],
    [{ a: "When b", b: "When a" }, "Then within 9 seconds, a", '"a" → "b" → "a"'],
    [{ a: "When afterwards a" }, "When a", '"a" → "a"'],
  ])("names the circle in %j", async (defined, scenario, circle) =>
    expect((await play(defined, scenario)).failure()).toContain(`in a circle: ${circle}`),
  );

  test("names a step that has no steps", async () =>
    expect((await play({ a: "" }, "When a")).failure()).toContain('"a" has no steps'));

  test("hides the secrets in an argument and in the step's own file", async () => {
    const defined = {
      "I sign in as :name with :password": `Given I am using the bearer token "hush-token"
        ${post('{"it": "{{ password }}"}')}${status(201)}`,
    };
    const { failed, output } = await play(defined, 'When I sign in as ada with "hush-word"');
    expect(failed).toEqual(["it"]);
    expect(output).not.toContain("hush");
  });

  test("hides the arguments that would become secrets in calls that never run", async () => {
    const defined = {
      "I hold :it": 'Given I am using the bearer token "{{ it }}"',
      "I come with :a and :b": `Given I hold "{{ a }}"\n${post('{"password": "{{ b }}"}')}`,
    };
    const scenario = `${status(200)}\nAnd I come with "hush-one" and "hush-two"`;
    const files = { [FILE]: helpers(defined), "a.feature": feature({ it: scenario }) };
    const suite = project(files, { dialect: "strict", reports: { messages: "r.ndjson" } });
    await suite.jest();
    expect(suite.read("r.ndjson")).toContain("I come with");
    expect(suite.read("r.ndjson")).not.toContain("hush");
  });

  test.each([":id", "<id>"])("for %s in place of a template sends nothing", async (written) => {
    const { failure, sent } = await play({ "I read :id": get(`/${written}`) }, "When I read 7");
    expect(failure()).toContain(`write {{ id }} and not ${written}`);
    expect(sent).toEqual([]);
  });

  test("hides that file's secrets for each feature file of a shared sandbox", async () => {
    const use = feature({ it: "When it fails" });
    const defined = {
      "it fails": 'Then the response should contain "hush-token"',
      other: 'Given I am using the bearer token "hush-token"',
    };
    const files = { [FILE]: helpers(defined), "a.feature": use, "b.feature": use };
    const { failed, output } = await run(files, { dialect: "strict", isolate: false });
    expect(failed).toEqual(["it", "it"]);
    expect(output).not.toContain("hush");
  });

  test.each([
    ["broken Gherkin", `${helpers(LOOK_UP)}| a |\n| a | b |`, `${FILE}:6`],
    ["a mistyped step", helpers({ a: `Wehn I request "/"\n${status(200)}` }), `${FILE}:4`],
    ["a parameter without a name", helpers({ "I have {int}": status(200) }), "{int} has no name"],
    ["one name twice", helpers({ ":a and :a": status(200) }), "the placeholder :a twice"],
  ])("for %s in a step file leaves no test passing", async (_, source, message) => {
    const { code, passed, stderr } = await play(source, set("a", "1"));
    expect({ code, passed }).toEqual({ code: 1, passed: [] });
    expect(stderr).toContain(message);
  });
});

describe("within", () => {
  const third = 'Then the JSON node "n" should be equal to 3';
  const defined = {
    "it is the third": third,
    "it is never done": 'Then the JSON node "n" should be equal to 0',
    "job :id is done": `${post("{}")}${get("/jobs/{{ id }}")}\n${third}\nAnd I remember JSON node "n" as "n"`,
    "my job is done": "Then job 7 is done",
    "I add one": `${post("{}")}${third}`,
    ...LOOK_UP,
  };
  const within = (step: string, seconds = 30) => `Then within ${seconds} seconds, ${step}`;

  test("repeats the latest request for a step that only checks", async () => {
    const { passed, sent } = await play(defined, `${get("/a")}\n${within("it is the third")}`);
    expect({ passed, sent }).toEqual({ passed: ["it"], sent: ["GET /a", "GET /a", "GET /a"] });
  });

  test.each(["job 7 is done", "my job is done"])("repeats only the end of: %s", async (step) => {
    const { sent } = await play(defined, `${within(step)}\n${get("/{{ n }}")}`);
    expect(sent).toEqual(["POST /books {}", "GET /jobs/7", "GET /jobs/7", "GET /3"]);
  });

  test("never sends a POST twice", async () => {
    const { failure, sent } = await play(defined, within("I add one"));
    expect(failure()).toContain("It was a POST, which is never sent twice");
    expect(sent).toHaveLength(1);
  });

  test("is an error before a step that checks nothing", async () => {
    const { failure, sent } = await play(defined, within("I look up a"));
    expect(failure()).toContain('the step "I look up :title" does not end with one');
    expect(sent).toEqual([]);
  });

  test("shows both lines when the time is up", async () => {
    const { failure } = await play(defined, `${get("/a")}\n${within("it is never done", 0.1)}`);
    expect(failure()).toMatch(/Still failing[^]*\| Then within[^]*> 7 \| Then the JSON node/);
  });

  test("takes a step that ends by remembering something of a service's", async () => {
    const hook = `Then the "hooks" mock should have received GET "/a"
      And I remember the last call to the "hooks" mock as "call"`;
    const code =
      'When("one is due", () => void setTimeout(() => fetch(url + "/a"), 100));' +
      'let url; Before(({ variables }) => void (url = variables.get("mocks").hooks));';
    const { sent } = await play(
      { "a hook came": hook },
      `When one is due\n${within("a hook came")}\n${get("{{ call.path }}")}`,
      { code, mocks: { hooks: { defaults: [{ method: "GET", path: "/a" }] } } },
    );
    expect(sent).toEqual(["GET /a"]);
  });

  test.each(['I request "/"', 'I open the event stream "/"'])(
    "looks at the same events in each try, after %s",
    async (start) => {
      const { baseUri } = await serve((_seen, response) =>
        response.writeHead(200, { "Content-Type": "text/event-stream" }).end("event: a\ndata:\n\n"),
      );
      const events = ["a", "b"].map((name) => `Then the stream should send the event "${name}"`);
      const scenario = `When ${start}\n${within("both came", 0.3)}`;
      const { failure } = await play({ "both came": events.join("\n") }, scenario, { baseUri });
      expect(failure()).toContain('Expected the stream to send the event "b"');
    },
  );

  test("sends nothing for a step that waits for a mock", async () => {
    const { passed } = await play(
      { "no :what came": 'Then the "hooks" mock should not have received POST "/{{ what }}"' },
      within("no hook came", 0.1),
      { mocks: { hooks: {} } },
    );
    expect(passed).toEqual(["it"]);
  });
});

describe("afterwards", () => {
  test("inside a step keeps the arguments of its call", async () => {
    const defined = { "I make :id": 'Given afterwards I send a DELETE request to "/{{ id }}"' };
    const { sent } = await play(defined, `${set("id", "x")}\nWhen I make a\nAnd I make b`);
    expect(sent).toEqual(["DELETE /b", "DELETE /a"]);
  });

  test("before a step gives it the variables of that moment", async () => {
    const scenario = `${set("t", "then")}\nAnd afterwards I look up "{{ t }}"\n${set("t", "now")}`;
    expect((await play(LOOK_UP, scenario)).sent).toEqual(["GET /books?title=then"]);
  });
});

test("a login's steps can use one, and do not see its caller's arguments", async () => {
  const defined = {
    "I hold the key :key": `Given I am using the bearer token "made-up"\n${get("/{{ key }}")}`,
    "I act as :who": `Given I am logged in as "{{ who }}"\n${get("/{{ who }}")}`,
  };
  const users = { ada: { steps: [`I hold the key "{{ who|default('none') }}"`] } };
  const { sent, stderr } = await play(defined, "When I act as ada", { users });
  expect(sent).toEqual(["GET /none", "GET /ada"]);
  expect(stderr).not.toContain("never runs");
});

describe("a file of helpers alone", () => {
  const SETS = helpers({ "it is :n": set("a", "{{ n }}") });

  test("is no suite, among the step files or elsewhere", async () => {
    const files = {
      [FILE]: SETS,
      "b.feature": helpers({ other: set("b", "1") }),
      "a.feature": feature({
        it: 'Given it is 1\nAnd I run the scenario "other" from "b.feature"',
      }),
    };
    const suite = project(files, { reports: { messages: "r.ndjson" } });
    const { stderr } = await suite.jest();
    expect(stderr.match(/^(PASS|FAIL) .*/gm)).toEqual(["PASS a.feature"]);
    expect(suite.read("r.ndjson")).not.toContain("books.feature");
  });

  test("does not keep a run from counting as whole", async () => {
    const api = await serve();
    const paths = { "/a": { get: { responses: { 200: { description: "" } } } } };
    const files = {
      [FILE]: SETS,
      "a.feature": feature({ it: "Given it is 1" }),
      "o.json": { openapi: "3.1.0", paths },
    };
    const openapi = { path: "o.json", minCoverage: 100 };
    expect((await run(files, { baseUri: api.baseUri, openapi })).code).toBe(1);
  });

  test("is searched for helpers that nothing calls", async () => {
    const { stderr } = await play({ ...LOOK_UP, idle: get("/") }, "When afterwards I look up a");
    expect(stderr.match(/scenario .* never runs/g)).toEqual([
      `scenario "idle" at ${FILE}:6 never runs`,
    ]);
  });
});

describe("in a Behat dialect", () => {
  const behat = { dialect: "webapi" };
  const OLD = { "I log in": status(500) };

  test("a suite that uses none keeps its tests with that tag", async () =>
    expect((await play(OLD, set("a", "1"), behat)).failed).toEqual(["I log in"]));

  test("so does one whose step in code has the same words", async () => {
    const code = 'When("I log in", () => {});';
    expect((await play(OLD, "When I log in", { ...behat, code })).failed).toEqual(["I log in"]);
  });

  test("step() with a computed argument counts as a use", async () => {
    const code = 'When("I do :it", ({ step }, it) => step(`I look up "${it}"`));';
    const { tests } = await play(LOOK_UP, "When I do a", { ...behat, code });
    expect(tests).toMatchObject([{ title: "it", status: "passed" }]);
  });
});

describe("the definition of a step", () => {
  const { gherkinStep } = engine<Record<string, CallableFunction>>("steps/flow/gherkin-steps");
  const definitionOf = (title: string, description = "") =>
    gherkinStep({
      feature: {
        file: "/a.feature",
        document: { feature: { children: [{ scenario: { id: "1", description, examples: [] } }] } },
      },
      scenario: { title, line: 2, steps: [], pickle: { astNodeIds: ["1"] } },
    });

  test.each([
    ["  Adds a book,  \n\n    and lends it.\n", "Adds a book, and lends it."],
    [" ", undefined],
  ])("with the text %j has the description %j", (text, description) => {
    expect(definitionOf("I lend", text)).toMatchObject({ description, keyword: "Given" });
  });

  test("knows its place", () =>
    expect(definitionOf("I lend").definedAt()).toBe("    at /a.feature:2:1"));

  test.each(["{}", "{int}", "{float}", "{word}"])(
    "with %s in its title is an error",
    (parameter) => {
      expect(() => definitionOf(`I lend ${parameter}`)).toThrow(`${parameter} has no name`);
    },
  );
});
