import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { loadOutside } from "../../dist/sandbox";

const { runWarm } = loadOutside<typeof import("./warm.cjs")>(path.join(__dirname, "warm.cjs"));

export const ROOT = path.resolve(__dirname, "../..");
/** Where the packages are that `npm test` does not install. */
export const MORE_PACKAGES = path.join(ROOT, "__tests__/packages");
/** matrix.mjs sets these, to run the same tests on another Jest and in either mode. */
const { TEST_JEST_HOME = ROOT, TEST_ISOLATE } = process.env;
export const JEST = path.join(TEST_JEST_HOME, "node_modules/jest/bin/jest.js");
const MODE = TEST_ISOLATE ? { isolate: TEST_ISOLATE === "true" } : {};

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

export function temporaryFolder(name = "project") {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "baj-test-")));
  folders.push(folder);
  fs.mkdirSync(path.join(folder, name));
  return path.join(folder, name);
}

/** This process's variables, without those that would steer Jest or the preset. */
function environmentWith(env: object) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(JEST_|BEHAT_API_|FORCE_COLOR|NODE_OPTIONS|npm_(?!config_(registry|cafile|userconfig)))/.test(
        name,
      ),
  );
  return { ...Object.fromEntries(inherited), FORCE_COLOR: "0", CI: "false", ...env };
}

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
  output: string;
}

export function start(command: string, args: string[], cwd: string, env: object = {}) {
  const child = spawn(command, args, { cwd, env: environmentWith(env) });
  const seen = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (chunk) => (seen.stdout += chunk));
  child.stderr.setEncoding("utf8").on("data", (chunk) => (seen.stderr += chunk));
  const ended = new Promise<Ended>((resolve, reject) =>
    child
      .on("error", reject)
      .on("close", (code) => resolve({ code, ...seen, output: seen.stdout + seen.stderr })),
  );
  return { child, seen, ended };
}

export const exec = (...args: Parameters<typeof start>) => start(...args).ended;

export async function until(condition: () => unknown) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 1200) throw new Error(`This never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

interface Result {
  title: string;
  status: string;
  ancestorTitles: string[];
  failureMessages: string[];
  location?: { line: number; column: number };
}

/**
 * A tiny real project in a temporary folder. `jest()`, `passes()` and `cli()` run the real programs,
 * in a process that earlier runs have warmed up where that makes no difference.
 */
export class Project {
  /** `TEST_NEW_PROCESSES=1` shows whether reusing a process hides or causes a failure. */
  private needsNewProcess = Boolean(process.env.TEST_NEW_PROCESSES);

  constructor(readonly root: string) {}

  write(files: Record<string, string | Buffer | object>) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(
        this.path(name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    }
    return this;
  }

  path(name: string) {
    return path.join(this.root, name);
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  has(name: string) {
    return fs.existsSync(this.path(name));
  }

  configure(behatApi: object, config: object = {}) {
    return this.write({
      "jest.config.json": {
        preset: "behat-api-jest",
        testEnvironmentOptions: { behatApi: { ...MODE, ...behatApi } },
        ...config,
      },
    });
  }

  /** For a test about the process itself: what it loads, what it caches, or how it ends. */
  inNewProcesses() {
    this.needsNewProcess = true;
    return this;
  }

  /** Packages read other variables than the preset's as they load, and Node reads some as it starts. */
  private canReuseProcess(env: object = {}) {
    const isOurs = (name: string) => name.startsWith("BEHAT_API_");
    const isInstalled = this.has("node_modules/jest");
    return !this.needsNewProcess && !isInstalled && Object.keys(env).every(isOurs);
  }

  private jestArguments(args: string[]) {
    return ["--cacheDirectory", this.path("../cache"), "--no-watchman", ...args];
  }

  /** Starts Jest in a new process, which the test can watch and send signals to. */
  startJest(args: string[] = [], env: object = {}) {
    const jest = this.has("node_modules/jest") ? this.path("node_modules/jest/bin/jest.js") : JEST;
    return start(process.execPath, [jest, ...this.jestArguments(args)], this.root, env);
  }

  protected runJest(args: string[], env: object): Promise<Ended> {
    if (!this.canReuseProcess(env)) return this.startJest(args, env).ended;
    return runWarm("jest", this.jestArguments(args), this.root, environmentWith(env));
  }

  async jest(args: string[] = [], env: object = {}) {
    const ended = await this.runJest([...args, "--json"], env);
    const json = ended.stdout.includes('"numTotalTests"')
      ? JSON.parse(ended.stdout.slice(ended.stdout.lastIndexOf('{"numFailedTestSuites"')))
      : {};
    const files: { name: string; message: string; status: string; assertionResults: Result[] }[] =
      json.testResults ?? [];
    const tests = files
      .toSorted((a, b) => a.name.localeCompare(b.name))
      .flatMap((file) => file.assertionResults);
    const message = (title: string) => {
      const found = tests.find((test) => test.title === title);
      if (found?.status !== "failed") throw new Error(`"${title}" did not fail.\n${ended.stderr}`);
      return found.failureMessages.join("\n");
    };
    const titles = (status: string) =>
      tests.filter((test) => test.status === status).map(({ title }) => title);
    return {
      ...ended,
      json,
      files,
      tests,
      message,
      passed: titles("passed"),
      failed: titles("failed"),
      skipped: titles("pending"),
    };
  }

  /** Runs Jest, and expects this many tests to pass and nothing to fail. */
  async passes(count: number, args: string[] = [], env: object = {}) {
    const run = await this.jest(args, env);
    expect({ passed: run.passed.length, problem: run.code === 0 ? "" : run.stderr }).toEqual({
      passed: count,
      problem: "",
    });
    return run;
  }

  cli(...args: string[]): Promise<Ended> {
    // Jest's cache goes there.
    const env = { TMPDIR: temporaryFolder() };
    if (this.canReuseProcess()) return runWarm("cli", args, this.root, environmentWith(env));
    return exec(process.execPath, [path.join(ROOT, "preset/cli.js"), ...args], this.root, env);
  }

  /** Makes the project a git repository, with all its files committed. */
  async commit() {
    this.write({ "node_modules/.gitignore": "*" });
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.test"];
    for (const args of [
      ["init"],
      ["add", "--all"],
      [...author, "commit", "--no-gpg-sign", "-m", "Start"],
    ])
      expect(await exec("git", args, this.root)).toMatchObject({ code: 0 });
    return this;
  }

  link(...packages: string[]) {
    for (const name of packages) {
      fs.mkdirSync(path.dirname(this.path(`node_modules/${name}`)), { recursive: true });
      fs.symlinkSync(folderOfPackage(name), this.path(`node_modules/${name}`), "junction");
    }
    return this;
  }
}

export function folderOfPackage(name: string) {
  if (name === "behat-api-jest") return ROOT;
  const { devDependencies } = require(path.join(MORE_PACKAGES, "package.json"));
  const folder = path.join(name in devDependencies ? MORE_PACKAGES : ROOT, "node_modules", name);
  if (!fs.existsSync(folder)) throw new Error(`${name} is missing. Run: node .ci/build.mjs --all`);
  return folder;
}

export function emptyProject(name?: string) {
  return new Project(temporaryFolder(name)).write({ "package.json": {} }).link("behat-api-jest");
}

export function project(
  files: Parameters<Project["write"]>[0],
  behatApi: object = {},
  config: object = {},
) {
  return emptyProject().configure(behatApi, config).write(files);
}

/** A feature file from titles and their steps. A title may start with tags. */
export function feature(scenarios: Record<string, string>, name = "F") {
  const blocks = Object.entries(scenarios).map(([heading, steps]) => {
    const [, tags, title] = /^((?:@\S+ )*)(.*)$/.exec(heading)!;
    return `${tags ? `${tags.trim()}\n` : ""}Scenario: ${title}\n${steps.trim().replace(/^ +/gm, "")}\n`;
  });
  return `Feature: ${name}\n${blocks.join("")}`;
}

export const doc = (text: string) => `\n"""\n${text}\n"""\n`;

export const steps = (code: string) =>
  `const { Given, When, Then, Before, After, BeforeAll, AfterAll, BeforeRequest, defineMatcher, createApi } = require("behat-api-jest");\n${code}`;
