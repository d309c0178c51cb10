// Each test runs on a copy of jest-circus in which one thing that we rely on is different.
import fs from "node:fs";
import path from "node:path";
import { feature, project, steps } from "../support/run";
import { JEST } from "../support/project";

const PACKAGES = path.resolve(JEST, "../../..");
const { version } = JSON.parse(fs.readFileSync(path.join(PACKAGES, "jest/package.json"), "utf8"));

const FILES = {
  "a.feature": feature({ good: "Given it passes" }),
  "b.feature": feature({ bad: "Given it fails" }),
  "features/steps/a.js": steps(`let files = 0;
    BeforeAll(() => console.log("file", ++files, "of its sandbox"));
    Given("it passes", () => {});
    Given("it fails", () => { throw new Error("as it should"); });`),
};

function runWith(from: RegExp, to: string, isolate: boolean, args: string[] = []) {
  const suite = project(FILES);
  const circus = suite.path("node_modules/jest-circus");
  fs.cpSync(path.join(PACKAGES, "jest-circus"), circus, { recursive: true });
  fs.symlinkSync(PACKAGES, suite.path("../node_modules"), "junction");
  const scripts = (fs.readdirSync(circus, { recursive: true }) as string[])
    .filter((name) => /^build.*\.js$/.test(name))
    .map((name) => path.join(circus, name));
  const changed = scripts.filter((file) => from.test(fs.readFileSync(file, "utf8")));
  expect(changed).not.toEqual([]);
  for (const file of changed)
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(new RegExp(from, "g"), to));
  const runner = ["build/runner.js", "runner.js"].map((name) => path.join(circus, name));
  return suite.configure({ isolate }, { testRunner: runner.find(fs.existsSync) }).jest(args);
}

test.each([
  [
    "a second file cannot run",
    /state\.hasStarted = true/,
    "Object.defineProperty(state, 'hasStarted', { get: () => true, set() {} })",
  ],
  [
    "a second file cannot have its own snapshots",
    /(_expect\.jestExpect)\.setState\(\{\s+snapshotState,/,
    "Object.defineProperty($1.getState(), 'snapshotState', { get: () => snapshotState, set() {}, enumerable: true }); $1.setState({",
  ],
  [
    "uncaught errors are not noticed",
    /state\.parentProcess = event\.parentProcess/,
    "Object.defineProperty(state, 'parentProcess', { get: () => event.parentProcess, set() {} })",
  ],
])("if %s, each file gets its own sandbox", async (fault, from, to) => {
  const { passed, failed, output } = await runWith(from, to, false);
  expect(output).toContain(`as with isolate: true, because in Jest ${version} ${fault}`);
  expect(output.match(/file \d of its sandbox/g)).toEqual(Array(2).fill("file 1 of its sandbox"));
  expect({ passed, failed }).toEqual({ passed: ["good"], failed: ["bad"] });
});

test.each([
  [
    "uncaught errors cannot be followed",
    /parentProcess\.on\('unhandledRejection'/,
    "void ('unhandledRejection'",
  ],
  ["the events of tests cannot be followed", /if \(environment\.handleTestEvent\)/, "if (false)"],
  ["the pattern of -t cannot be found", /state\.testNamePattern = /, "state.filter = "],
  ["a failed scenario was not counted", /numFailingTests \+= 1/, "numPassingTests += 1"],
])("if %s, the run fails and names Jest's version", async (fault, from, to) => {
  const { code, stderr } = await runWith(from, to, true, ["-t", "good|bad"]);
  expect(stderr).toContain(`does not work with Jest ${version}, in which ${fault}.`);
  expect(code).toBe(1);
});
