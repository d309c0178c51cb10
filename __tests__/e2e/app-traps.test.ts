// What an app or a debugger does that once hung a run or failed it. slow/run-ends.test.ts has those
// that need a process.
import inspector from "node:inspector";
import { setTimeout as pause } from "node:timers/promises";
import { feature, project, run, steps } from "../support/run";
import { serve } from "../support/servers";

const IN_APP = { dialect: "strict", app: "app.js" };
const get = (url: string) => `When I send a GET request to "${url}"`;

describe("fake timers", () => {
  const FASTIFY = `module.exports = () => require(${JSON.stringify(require.resolve("fastify"))})()
    .addHook("onReady", () => new Promise((done) => setTimeout(done, 1)))
    .addHook("onClose", () => new Promise((done) => setTimeout(done, 1)))
    .get("/", async () => ({ year: new Date().getFullYear() }));`;
  const IS_2030 = `${get("/")}\nThen the JSON node "year" should be equal to "2030"`;
  const CLOCK = `const year = () => new Date().getFullYear();
    Given("it is {int}", (_, year) => void jest.useFakeTimers({ now: new Date(year, 6) }));
    Given("time is real again", () => void jest.useRealTimers());
    Then("the year is {int}", (_, expected) => expect(year()).toBe(expected));
    Then("timers are fake", () => expect(setTimeout).toHaveProperty("clock"));
    Then("timers are real", () => expect(setTimeout).not.toHaveProperty("clock"));`;

  test("the app closes although a step has turned them on", async () => {
    const files = {
      "app.js": FASTIFY,
      "a.feature": feature({ a: `Given it is 2030\n${IS_2030}` }),
      "features/steps/a.js": steps(CLOCK),
    };
    await project(files, IN_APP).passes(1);
  });

  test("the app starts under enableGlobally, and the scenarios still have them", async () => {
    const files = {
      "app.js": FASTIFY,
      "a.feature": feature({ a: `Then timers are fake\n${IS_2030}` }),
      "features/steps/a.js": steps(CLOCK),
    };
    const fakeTimers = { enableGlobally: true, now: Date.UTC(2030, 6) };
    await project(files, IN_APP, { fakeTimers }).passes(1);
  });

  test("a scenario's do not reach the next file of a shared sandbox", async () => {
    const files = {
      "a.feature": feature({ a: "Given it is 2030", b: "Then timers are fake" }),
      "b.feature": feature({ c: "Then timers are real" }),
      "features/steps/a.js": steps(CLOCK),
    };
    await project(files, { isolate: false }).passes(3);
  });

  test("each file of a shared sandbox starts with those of Jest's beforeAll", async () => {
    const files = {
      "a.feature": feature({ a: "Given it is 2040" }),
      "b.feature": feature({ b: "Then the year is 2030\nGiven time is real again" }),
      "c.feature": feature({ c: "Then the year is 2030\nAnd timers are fake" }),
      "features/steps/a.js": steps(`${CLOCK}
        beforeAll(() => void jest.useFakeTimers({ now: new Date(2030, 6) }));`),
    };
    await project(files, { isolate: false }).passes(3);
  });
});

describe("a cookie with Domain=localhost", () => {
  const SOURCE = `({ headers }, response) =>
    response.setHeader("Set-Cookie", "sid=1; Domain=localhost").end(headers.cookie ?? "none")`;
  const sentBack = (body: string) =>
    feature({ a: `${get("/")}\n${get("/")}\nThen the response body is:\n"""\n${body}\n"""` });

  test("goes back to the app", async () => {
    const files = { "app.js": `module.exports = ${SOURCE};`, "a.feature": sentBack("sid=1") };
    expect((await run(files, IN_APP)).passed).toEqual(["a"]);
  });

  test("does not go back to a baseUri that names another host", async () => {
    const { baseUri } = await serve(({ headers }, response) =>
      response.setHeader("Set-Cookie", "sid=1; Domain=localhost").end(headers.cookie ?? "none"),
    );
    expect((await run(sentBack("none"), { dialect: "strict", baseUri })).passed).toEqual(["a"]);
  });
});

describe("with an inspector open", () => {
  beforeEach(() => void jest.spyOn(inspector, "url").mockReturnValue("ws://127.0.0.1:9229"));
  afterEach(() => void jest.restoreAllMocks());

  test.each([
    ["a request", get("/")],
    ["a step", "Given it takes its time"],
    [
      "the wait for an event",
      'When I open the event stream "/"\nThen the stream should send the event "a"',
    ],
  ])("%s does not time out", async (_, text) => {
    const { baseUri } = await serve((_, response) => {
      response.writeHead(200, { "Content-Type": "text/event-stream" }).flushHeaders();
      setTimeout(() => response.end("event: a\ndata: 1\n\n"), 30);
    });
    const options = { dialect: "strict", baseUri, timeout: 1, stepTimeout: 1 };
    // Steps that are a function keep the run in this process, where the inspector is mocked.
    const { passed } = await run(feature({ a: text }), options, {
      steps: ({ Given }) => Given("it takes its time", () => pause(30)),
    });
    expect(passed).toEqual(["a"]);
  });
});
