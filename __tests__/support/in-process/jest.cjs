// Does the work of the `jest` command in this process: it finds the test files, hands them to the
// preset's runner, and prints the results. It loads outside the sandbox of the test that calls it.
const fs = require("node:fs");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { getConsoleOutput } = require("@jest/console");
const results = require("@jest/test-result");
const chalk = require("chalk");
const { readConfig } = require("jest-config");
const { formatExecError } = require("jest-message-util");
const { globSync } = require("tinyglobby");

const ROOT = path.resolve(__dirname, "../../..");

const FLAGS = {
  json: { type: "boolean" },
  ci: { type: "boolean", default: false },
  updateSnapshot: { type: "boolean", short: "u" },
  testNamePattern: { type: "string", short: "t" },
  passWithNoTests: { type: "boolean", default: false },
  testLocationInResults: { type: "boolean", default: false },
};

const parseFlags = (args, strict) =>
  parseArgs({ args, options: FLAGS, allowPositionals: true, strict });

exports.takesFlags = (args) =>
  Object.keys(parseFlags(args, false).values).every((name) => name in FLAGS);

let defaults;
let runs = 0;

/** The preset's config is normalized once, and a project's own keys are laid over it as they are. */
async function configsFor(rootDir, { ci, updateSnapshot, testLocationInResults, ...flags }, own) {
  defaults ??= await readConfig({}, { preset: "behat-api-jest", rootDir: ROOT }, true, ROOT);
  const written = fs.readFileSync(path.join(rootDir, "jest.config.json"), "utf8");
  const { setupFiles = [], setupFilesAfterEnv = [], ...rest } = JSON.parse(written);
  const inProject = (file) => path.resolve(rootDir, file.replace("<rootDir>/", ""));
  const config = {
    ...defaults.projectConfig,
    ...rest,
    id: `in-process-${runs++}`,
    cwd: rootDir,
    rootDir,
    roots: [rootDir],
    runtime: require.resolve("./runtime.cjs"),
    transform: [],
    testLocationInResults,
    globals: { ...rest.globals, ...own.globals },
    setupFiles: setupFiles.map(inProject),
    setupFilesAfterEnv: [
      ...defaults.projectConfig.setupFilesAfterEnv,
      ...setupFilesAfterEnv.map(inProject),
    ],
  };
  const globalConfig = {
    ...defaults.globalConfig,
    ...flags,
    ci,
    rootDir,
    maxWorkers: 1,
    verbose: false,
    updateSnapshot: updateSnapshot ? "all" : ci ? "none" : "new",
  };
  return { config, globalConfig };
}

function testsOf(config, patterns) {
  const files = globSync("**", {
    cwd: config.rootDir,
    ignore: ["**/node_modules/**"],
    followSymbolicLinks: false,
  }).map((file) => path.join(config.rootDir, file));
  const context = { config, hasteFS: { getAllFiles: () => files } };
  const isWanted = (file) => patterns.length === 0 || patterns.some((each) => file.match(each));
  return files
    .filter((file) => /\.(feature|test\.js)$/.test(file) && isWanted(file))
    .sort()
    .map((file) => ({ path: file, context }));
}

const MARKS = { passed: "✓", failed: "✕" };

/** Much as Jest's verbose reporter would. */
function print(result, config, globalConfig) {
  const hasFailed = result.numFailingTests > 0 || result.testExecError;
  const lines = [
    `${hasFailed ? "FAIL" : "PASS"} ${path.relative(config.rootDir, result.testFilePath)}`,
    ...result.testResults.map(({ status, title }) => `  ${MARKS[status] ?? "○"} ${title}`),
    result.console?.length ? getConsoleOutput(result.console, config, globalConfig) : "",
    result.failureMessage,
  ];
  process.stderr.write(`${lines.filter(Boolean).join("\n")}\n`);
}

async function runTests(rootDir, args, own) {
  const { values, positionals } = parseFlags(args, true);
  const { config, globalConfig } = await configsFor(rootDir, values, own);
  const tests = testsOf(config, positionals);
  if (tests.length === 0) throw new Error("No tests found");
  const all = results.makeEmptyAggregatedTestResult();
  const add = (result) => {
    results.addResult(all, result);
    print(result, config, globalConfig);
  };
  const fail = ({ path: file }, error) => {
    const failureMessage = formatExecError(error, config, globalConfig, file);
    add({ ...results.buildFailureTestResult(file, error), failureMessage });
  };
  // Mutation testing loads the engine anew between runs.
  const Runner = require("../../../preset/runner.js");
  const runner = new Runner(globalConfig, {});
  runner.on("test-file-failure", ([test, error]) => fail(test, error));
  runner.on("test-file-success", ([test, result]) =>
    result.testResults.length > 0
      ? add(result)
      : fail(test, result.testExecError ?? new Error("Your test suite must contain a test.")),
  );
  await runner.runTests(tests, { on() {}, isInterrupted: () => false }, { serial: true });
  const { unchecked, unmatched } = all.snapshot;
  const snapshotsFail = globalConfig.updateSnapshot !== "all" && unchecked + unmatched > 0;
  all.success = all.numFailedTests + all.numRuntimeErrorTestSuites === 0 && !snapshotsFail;
  return all;
}

function replaceEnvironment(variables) {
  for (const name of Object.keys(process.env)) if (!(name in variables)) delete process.env[name];
  for (const [name, value] of Object.entries(variables))
    if (process.env[name] !== value) process.env[name] = value;
}

/** Lends the process to one run, and returns the way to take it back. */
function takeOver(cwd, env, write) {
  const { argv, stderr, exitCode } = process;
  const before = {
    cwd: process.cwd(),
    env: { ...process.env },
    write: stderr.write,
    level: chalk.level,
    stackHook: Error.prepareStackTrace,
  };
  const kept = Object.entries(before.env).filter(([name]) => !name.startsWith("BEHAT_API_"));
  replaceEnvironment({ ...Object.fromEntries(kept), CI: "false", ...env });
  process.chdir(cwd);
  Object.assign(process, { argv: argv.slice(0, 2), exitCode: undefined });
  stderr.write = write;
  chalk.level = Number(env.FORCE_COLOR ?? 0);
  return () => {
    replaceEnvironment(before.env);
    process.chdir(before.cwd);
    Object.assign(process, { argv, exitCode });
    stderr.write = before.write;
    Error.prepareStackTrace = before.stackHook;
    chalk.level = before.level;
  };
}

async function runAlone(rootDir, args, { env, ...own }) {
  const seen = { stdout: "", stderr: "" };
  const giveBack = takeOver(rootDir, env, (text) => Boolean((seen.stderr += text)));
  let code = 1;
  try {
    const all = await runTests(rootDir, args, own);
    seen.stdout = JSON.stringify(results.formatTestResults(all));
    code = all.success ? Number(process.exitCode ?? 0) : 1;
  } catch (error) {
    seen.stderr += `${error.stack}\n`;
  } finally {
    giveBack();
  }
  return { code, ...seen, output: seen.stdout + seen.stderr };
}

let latest = Promise.resolve();

/** Runs wait for each other, as each one has the process's folder, variables and stderr. */
exports.runJest = (...args) => {
  const run = latest.then(() => runAlone(...args));
  latest = run.catch(() => undefined);
  return run;
};
