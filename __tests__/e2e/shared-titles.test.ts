// Snapshots and -t, where a title does not tell scenarios apart or is not shown as it is written.
import { project, steps } from "../support/run";
import { serve } from "../support/servers";

const SNAPSHOT = "Then the response should match its snapshot";
const FILE = "__snapshots__/a.feature.snap";
const GUEST = { BEHAT_API_LINE: "8" };

const outline = (title: string, step: string, column: string, rows: string[]) =>
  `Feature: F\nScenario Outline: ${title}\nWhen I request "/<${column}>"\n${step}\nExamples:\n| ${column} |\n${rows.map((row) => `| ${row} |\n`).join("")}`;

const profiles = (step = SNAPSHOT) => outline("profile", step, "role", ["admin", "guest", "robot"]);

/** A snapshot file with these bodies. */
const stored = (bodies: Record<string, string>) =>
  `// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n${Object.entries(bodies)
    .map(([key, body]) => `\nexports[\`${key}\`] = \`\n"200\n${body}"\n\`;\n`)
    .join("")}`;

const ONE_SERIES = stored({
  "F profile 1": "admin",
  "F profile 2": "guest",
  "F profile 3": "robot",
});

const OWN_STEPS = steps(`
  Then("it is as before", ({ response }) => expect("200\\n" + response.text).toMatchSnapshot());
  Then("it is not down", ({ response }) => expect(response.text).not.toBe("down"));`);

/** Each path's body is its name, unless `bodies` has another. */
async function open(files: Record<string, string>, options: object = {}) {
  const bodies: Record<string, string> = {};
  const { baseUri } = await serve(({ url = "" }, response) =>
    response.end(bodies[url.slice(1)] ?? url.slice(1)),
  );
  const suite = project({ "features/steps/a.js": OWN_STEPS, ...files }, { baseUri, ...options });
  const verdicts = async (args: string[] = [], env = {}) => {
    const { tests, code } = await suite.jest(["--ci", ...args], env);
    return `${tests.map(({ status }) => status).join()}: ${code}`;
  };
  const keys = () => Array.from(suite.read(FILE).matchAll(/^exports.`(.*)`\]/gm), ([, key]) => key);
  return { suite, bodies, verdicts, keys };
}

describe.each([
  ["the built-in step", SNAPSHOT],
  ["a step of the user's", "Then it is as before"],
])("rows that share a title, with %s", (_, step) => {
  describe.each([
    ["taken now", undefined],
    ["stored by 0.2.1", ONE_SERIES],
  ])("and snapshots %s", (_, file) => {
    async function recorded(options = {}) {
      const text = profiles(`Then it is not down\n${step}`);
      const opened = await open({ "a.feature": text, ...(file && { [FILE]: file }) }, options);
      if (!file) await opened.suite.passes(3);
      return opened;
    }
    const guest = { BEHAT_API_LINE: "9" };

    test("a row that runs alone has its own snapshot", async () => {
      const { bodies, verdicts } = await recorded();
      expect(await verdicts([], guest)).toBe("pending,passed,pending: 0");
      bodies.guest = "admin";
      expect(await verdicts([], guest)).toBe("pending,failed,pending: 1");
    });

    test("a row that fails before its snapshot does not shift the others", async () => {
      const { bodies, verdicts } = await recorded({ concurrency: 3 });
      bodies.admin = "down";
      expect(await verdicts()).toBe("failed,passed,passed: 1");
    });
  });
});

test("a file of 0.2.1 passes unchanged, and -u gives each row its own key", async () => {
  const { suite, verdicts, keys } = await open({ "a.feature": profiles(), [FILE]: ONE_SERIES });
  expect(await verdicts()).toBe("passed,passed,passed: 0");
  await suite.passes(3, ["-u"]);
  expect(keys().sort()).toEqual(["F profile (#2) 1", "F profile (#3) 1", "F profile 1"]);
});

test("-u on one row of a file of 0.2.1 changes only that row's snapshot", async () => {
  const { suite, bodies, verdicts } = await open({ "a.feature": profiles(), [FILE]: ONE_SERIES });
  bodies.guest = "visitor";
  await suite.passes(1, ["-u"], GUEST);
  expect(await verdicts()).toBe("passed,passed,passed: 0");
});

test("a file of 0.2.1 passes if the config's tags leave out the first rows", async () => {
  const text = profiles()
    .replace("Examples:", "@wip\nExamples:")
    .replace("| guest", "Examples:\n| role |\n| guest");
  const file = stored({ "F profile 1": "guest", "F profile 2": "robot" });
  const { verdicts } = await open({ "a.feature": text, [FILE]: file }, { tags: "not @wip" });
  expect(await verdicts()).toBe("pending,passed,passed: 0");
});

test("a retried row is compared with its own snapshot again", async () => {
  const { suite, bodies, verdicts } = await open({ "a.feature": profiles(), [FILE]: ONE_SERIES });
  suite.write({ "features/steps/retry.js": "jest.retryTimes(1);" });
  bodies.guest = "admin";
  expect(await verdicts()).toBe("passed,failed,passed: 1");
});

describe("a title that holds a secret", () => {
  const logins = (step: string) =>
    outline("logs in with <password>", step, "password", ["hunter2-hunter2", "s3cret-s3cret"]);

  test.each([
    ["as written", "with s3cret", "pending,failed: 1"],
    ["as it is shown", "with \\*\\*\\*$", "passed,failed: 1"],
    ["as written, to leave it out", "^(?!.*s3cret)", "passed,pending: 0"],
  ])("is matched by -t %s", async (_, pattern, expected) => {
    const { bodies, verdicts } = await open({ "a.feature": logins("Then it is not down") });
    bodies["s3cret-s3cret"] = "down";
    expect(await verdicts(["-t", pattern])).toBe(expected);
  });

  test("stays hidden when -t has matched it", async () => {
    const { suite } = await open({ "a.feature": logins("Then it is not down") });
    expect((await suite.jest(["-t", "hunter"])).passed).toEqual(["logs in with ***"]);
  });

  test("is kept out of snapshot keys under BEHAT_API_SHOW_SECRETS", async () => {
    const { suite, keys } = await open({ "a.feature": logins(SNAPSHOT) });
    await suite.passes(2, [], { BEHAT_API_SHOW_SECRETS: "1" });
    expect(keys().sort()).toEqual(["F logs in with *** (#2) 1", "F logs in with *** 1"]);
  });

  test("finds its snapshots where 0.2.1 hid more of it", async () => {
    const text = outline("as <role>", SNAPSHOT, "role", ["admin", "guest"]);
    const file = stored({ "F as *** 1": "admin", "F as *** 2": "guest" });
    const { verdicts } = await open({ "a.feature": text, [FILE]: file });
    expect(await verdicts()).toBe("passed,passed: 0");
  });
});
