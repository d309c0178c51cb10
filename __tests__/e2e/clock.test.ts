import { feature, project, run } from "../support/run";
import { serve } from "../support/servers";

const lines = (...steps: string[]) => steps.map((step) => `* ${step}`).join("\n");
const get = (url: string) => `I send a GET request to "${url}"`;
const IN_2020 = 'the time is "2020-01-02T10:00:00Z"';
const AT = Date.parse("2020-01-02T10:00:00Z");

const APP = `let logins = 0;
  module.exports = ({ url, headers }, response) => setTimeout(() => {
    const expires = new Date(Date.now() + 60_000).toUTCString();
    if (url === "/set") response.setHeader("Set-Cookie", ["a=1; Max-Age=120", "b=2; Expires=" + expires]);
    if (url === "/login") logins++;
    response.end(JSON.stringify({ sent: headers.cookie ?? "none", token: "t" + logins, logins, now: Date.now() }));
  }, 1);`;

const inApp = (scenarios: Record<string, string>, options = {}, config = {}) =>
  project(
    { "app.js": APP, "a.feature": feature(scenarios) },
    { app: "app.js", dialect: "strict", ...options },
    config,
  );
const is = (node: string, value: unknown) =>
  `the JSON node "${node}" should be equal to "${value}"`;

test("Date behaves as ever, but for the present", () =>
  inApp({ s: lines(IN_2020, "Date works") })
    .withSteps(
      `const Early = Date, early = new Date(0);
      class Subclass extends Date {}
      Then("Date works", () => {
        expect(new Date().getTime()).toBe(${AT});
        expect(Early.now()).toBe(${AT});
        expect(Date()).toBe(new Date(${AT}).toString());
        expect(new Date(5).getTime()).toBe(5);
        expect(new Date(undefined).getTime()).toBeNaN();
        expect(early).toBeInstanceOf(Date);
        expect(new Subclass(0)).toBeInstanceOf(Date);
        expect(new Date()).toBeInstanceOf(Early);
        expect(new Date().constructor).toBe(Date);
        expect(new (class extends Date { mine = true })().mine).toBe(true);
      });`,
    )
    .passes(1));

test("the time lasts through the After hooks, and is given back also after a failure", async () => {
  const { failed, passed, message } = await inApp({
    "@set a": lines(IN_2020, "it fails"),
    b: lines("it is back"),
  })
    .withSteps(
      `const Real = Date, realNow = Date.now;
      let kept, atEnd;
      Then("it fails", () => { kept = Date; throw new Error("on purpose"); });
      After("@set", () => { atEnd = Date.now(); });
      Then("it is back", () => {
        expect(atEnd).toBe(${AT});
        expect(Date).toBe(Real);
        expect(Date.now).toBe(realNow);
        expect(new Date().constructor).toBe(Real);
        expect(new kept().getFullYear()).toBeGreaterThan(2020);
      });`,
    )
    .jest();
  expect({ failed, passed }).toEqual({ failed: ["a"], passed: ["b"] });
  expect(message("a")).toContain("on purpose");
});

test("a retry starts with the real time", async () => {
  const { failed } = await inApp({ s: lines(get("/"), IN_2020, is("now", AT)) })
    .withSteps("jest.retryTimes(1);")
    .jest();
  expect(failed).toEqual(["s"]);
});

test("cookies expire by it", () =>
  inApp({
    s: lines(
      ...[IN_2020, get("/set"), get("/"), is("sent", "a=1; b=2")],
      ...[
        'the time moves by "+1 minute"',
        get("/"),
        is("sent", "a=1"),
        'the cookie "b" should not exist',
      ],
      ...['the time moves by "+1 minute"', get("/"), is("sent", "none")],
    ),
  }).passes(1));

test("within keeps real time", async () => {
  const { message } = await inApp({
    s: lines(IN_2020, get("/"), `within 0.1 seconds, ${is("now", 0)}`),
  }).jest();
  expect(message("s")).toContain("Still failing after");
});

test("a session is not reused across a change of time", () => {
  const logsIn = (count: number) => ['I am logged in as "ada"', get("/"), is("logins", count)];
  return inApp(
    {
      first: lines(...logsIn(1)),
      moved: lines('the time moves by "+1 day"', ...logsIn(2)),
      back: lines(...logsIn(2)),
    },
    { login: { reuse: true }, users: { ada: { login: {} } } },
  ).passes(3);
});

test.each([IN_2020, 'the time moves by "+1 hour"'])("%s fails without app", async (step) => {
  const { baseUri } = await serve();
  const { message } = await run(feature({ s: lines(step) }), { baseUri });
  expect(message("s")).toContain('only for an API that runs inside Jest, by the "app" option');
});

test("it fails where BEHAT_API_BASE_URI takes the app's place", async () => {
  const { baseUri } = await serve();
  const { message } = await inApp({ s: lines(IN_2020) }).jest([], { BEHAT_API_BASE_URI: baseUri });
  expect(message("s")).toContain("This API is another process");
});

test.each(["2031", "20310409"])("%s is not taken for seconds since 1970", async (date) => {
  const { message } = await inApp({ s: lines(`the time is "${date}"`) }).jest();
  expect(message("s")).toContain("Write a date with hyphens");
});

test("it fails with concurrency", async () => {
  const { message } = await inApp({ s: lines(IN_2020) }, { concurrency: 2 }).jest();
  expect(message("s")).toContain("scenarios that run at once share one clock");
});

test("it is Jest's fake clock, where that is on", () =>
  inApp({
    "jest first": lines(
      "Jest fakes the time",
      get("/"),
      is("now", 5000),
      is("now", "{{ $timestamp }}000"),
    ),
    "then a step": lines(
      "Jest fakes the time",
      IN_2020,
      "Jest moves on",
      get("/"),
      is("now", AT + 1000),
      is("now", "{{ $timestamp }}000"),
    ),
    "a step first": lines(
      IN_2020,
      "Jest fakes the time",
      'the time moves by "+1 second"',
      get("/"),
      is("now", 6000),
    ),
    after: lines(get("/"), 'the JSON node "now" should be greater than "1700000000000"'),
  })
    .withSteps(
      `Given("Jest fakes the time", () => void jest.useFakeTimers({ now: 5000, doNotFake: ["setTimeout", "nextTick", "setImmediate"] }));
      Given("Jest moves on", () => void jest.advanceTimersByTime(1000));
      After(() => void jest.useRealTimers());`,
    )
    .passes(4));
