// Errors that come when the scenario that caused them has ended.
import { feature, project, steps } from "../support/run";

/** A trap is code that nothing waits for. It runs when a later step or hook springs it. */
const TRAPS = `
  const traps = [];
  const later = (work) => void new Promise((resolve) => traps.push(resolve)).then(work);
  const spring = async () => {
    for (const go of traps.splice(0)) go();
    for (let turn = 0; turn < 3; turn++) await new Promise((done) => setTimeout(done));
  };
  let tries = 0;
  Given("a late expect", () => later(() => expect("late").toBe("in time")));
  Given("a late throw", () => later(() => process.nextTick(() => expect("late").toBe("in time"))));
  Given("a late snapshot", () => later(() => expect("late").toMatchInlineSnapshot('"in time"')));
  Given("it springs", spring);
  Given("it passes", () => {});
  Given("it fails once", () => { if (tries++ === 0) throw new Error("flaky"); });
  Given("it is skipped", ({ skip }) => skip("not today"));
  Given("its own error once", () => {
    if (tries++ === 0) process.nextTick(() => { throw new Error("flaky"); });
    return spring();
  });
`;

describe.each([true, false])("with isolate: %s", (isolate) => {
  const run = (scenarios: Record<string, string>, code = "", options = {}, files = {}) =>
    project(
      { "a.feature": feature(scenarios), "features/steps/a.js": steps(TRAPS + code), ...files },
      { isolate, ...options },
    ).jest();

  async function expectToFailWith(text: string, running: ReturnType<typeof run>) {
    const { code, json, stderr } = await running;
    expect(stderr.split(text)).toHaveLength(2);
    expect(json.numFailedTestSuites).toBe(1);
    expect(code).toBe(1);
  }
  const LATE = 'Received: "late"';

  test.each(["expect", "throw", "snapshot"])(
    "a late %s in Jest's afterAll fails the file",
    (kind) => expectToFailWith(LATE, run({ a: `Given a late ${kind}` }, "afterAll(spring);")),
  );

  test.each(["expect", "throw"])("a late %s is not cleared by a retry of its scenario", (kind) => {
    const once = `Given("one trap", ({ step }) => tries === 0 ? step("a late ${kind}") : undefined);`;
    const scenarios = { a: "Given one trap\nAnd it fails once", b: "Given it springs" };
    return expectToFailWith(LATE, run(scenarios, `jest.retryTimes(1); ${once}`));
  });

  test("it is not cleared by a retry of the scenario during which it came", () => {
    const scenarios = { a: "Given a late expect", b: "Given it springs\nAnd it fails once" };
    return expectToFailWith(LATE, run(scenarios, "jest.retryTimes(1);"));
  });

  test("it is not cleared by a retry in the next file", () => {
    const files = { "b.feature": feature({ b: "Given it springs\nAnd it fails once" }) };
    const code = "jest.retryTimes(1); afterAll(spring);";
    return expectToFailWith(LATE, run({ a: "Given a late expect" }, code, {}, files));
  });

  test("it is not lost on a skipped scenario", () => {
    const scenarios = { a: "Given a late throw\nAnd it is skipped", "@skip b": "Given it passes" };
    return expectToFailWith(LATE, run(scenarios, "AfterAll(spring);"));
  });

  test("it is printed beside another failure", async () => {
    const files = { "b.feature": feature({ b: "Given it springs", c: "Given it fails once" }) };
    const { stderr } = await run({ a: "Given a late expect" }, "afterAll(spring);", {}, files);
    expect(stderr).toContain(LATE);
  });

  test("it is not lost under concurrency", () => {
    const scenarios = {
      a: "Given it fails once",
      b: "Given a late expect",
      "@serial c": "Given it springs",
    };
    return expectToFailWith(LATE, run(scenarios, "jest.retryTimes(1);", { concurrency: 2 }));
  });

  test("a retry does discard an uncaught error of the failed attempt", async () => {
    const { code, passed } = await run({ a: "Given its own error once" }, "jest.retryTimes(1);");
    expect({ code, passed }).toEqual({ code: 0, passed: ["a"] });
  });

  test("a failed AfterAll is printed when all scenarios have skipped themselves", () =>
    expectToFailWith(
      "failed: cannot close",
      run({ a: "Given it is skipped" }, 'AfterAll(() => { throw new Error("cannot close"); });'),
    ));

  test("an error while the app closes fails the file", async () => {
    const app = `module.exports = require("node:http").createServer()
      .on("close", () => void Promise.reject(new Error("cannot " + "flush")));`;
    const running = run({ a: "Given it passes" }, "", { app: "app.js" }, { "app.js": app });
    await expectToFailWith("cannot flush", running);
  });
});
