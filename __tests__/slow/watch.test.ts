import { feature, project, steps, until } from "../support/project";

test("--watch reruns the features when the app changes, also after it was broken", async () => {
  const word = 'module.exports = "real";';
  const files = {
    "app.js":
      'const word = require("./word");\nmodule.exports = (_, response) => response.end(word);',
    "word.js": word,
    "a.feature": feature({ S: 'When I request "/"\nThen the response should contain "real"' }),
  };
  const suite = project(files, { dialect: "strict", isolate: undefined, app: "app.js" });
  await suite.commit();
  const { child, seen, ended } = suite.startJest(["--watch"], { CI: "" });
  try {
    await until(() => (seen.stdout + seen.stderr).includes("No tests found related"));
    suite.write({ "word.js": 'throw new Error("half written");' });
    await until(() => seen.stderr.includes("1 failed, 1 total"));
    suite.write({ "word.js": `${word} // mended` });
    await until(() => seen.stderr.includes("1 passed, 1 total"));
    expect(seen.stderr).toContain("half written");
  } finally {
    child.kill();
    await ended;
  }
});

test("--watch reruns the features when a file that a step imports changes", async () => {
  const suite = project(
    {
      "a.feature": feature({ S: "Given one\nAnd two" }),
      "glue/a.js": steps('Given(/^(one|two)$/, () => expect(require("../value")).toBe(1));'),
      "value.js": "module.exports = 1;",
    },
    { steps: "glue/*.js" },
  );
  await suite.commit();
  const { child, seen, ended } = suite.startJest(["--watch"], { CI: "" });
  try {
    await until(() => (seen.stdout + seen.stderr).includes("No tests found related"));
    suite.write({ "value.js": "module.exports = 2;" });
    await until(() => seen.stderr.includes("1 failed, 1 total"));
    suite.write({ "value.js": "module.exports = 1; // mended" });
    await until(() => seen.stderr.includes("1 passed, 1 total"));
    expect(seen.stderr).toContain("Received: 2");
  } finally {
    child.kill();
    await ended;
  }
});

test("--watch reruns the features when a step that is written in Gherkin changes", async () => {
  const helper = (step: string) => ({
    "features/steps/a.feature": feature({ "@helper one": step }),
  });
  const suite = project(
    { "a.feature": feature({ S: "Given one" }), ...helper('Given a variable "a" with value "1"') },
    { dialect: "strict" },
  );
  await suite.commit();
  const { child, seen, ended } = suite.startJest(["--watch"], { CI: "" });
  try {
    await until(() => (seen.stdout + seen.stderr).includes("No tests found related"));
    suite.write(helper("Given two"));
    await until(() => seen.stderr.includes("Ran all test suites"));
    expect(seen.stderr).toMatch(/Undefined step: two[^]*Test Suites: 1 failed, 1 total/);
  } finally {
    child.kill();
    await ended;
  }
});
