// A light stand-in for jest-runtime. Most of a Jest run's time goes into loading `expect`, Babel and
// their packages anew in each sandbox; here packages load once, outside, and nothing is compiled.
const fs = require("node:fs");
const { createRequire, isBuiltin } = require("node:module");
const path = require("node:path");
const vm = require("node:vm");
const { closeCircusStorage } = require("../../../dist/jest/internals/circus-storage");
const featureTransformer = require("../../../preset/feature-transformer.js");

const ROOT = path.resolve(__dirname, "../../..");
const PARAMETERS = "module, exports, require, __dirname, __filename, jest";
const EXPECT_STATE = Symbol.for("$$jest-matchers-object");

const isPackage = (file) => /[\\/]node_modules[\\/]/.test(file);
/** The package's own files and jest-circus do not change, so each is compiled once. */
const scripts = new Map();

function compile(file) {
  const code = file.endsWith(".feature")
    ? featureTransformer.process("", file, { supportsStaticESM: false }).code
    : fs.readFileSync(file, "utf8");
  return new vm.Script(`(function (${PARAMETERS}) {\n${code}\n})`, {
    filename: file,
    lineOffset: -1,
  });
}

function scriptOf(file) {
  if (!file.startsWith(path.join(ROOT, "dist")) && !isPackage(file)) return compile(file);
  if (!scripts.has(file)) scripts.set(file, compile(file));
  return scripts.get(file);
}

/** A project finds its own files, and all packages of this repository. */
function resolve(name, from) {
  const isBare = !name.startsWith(".") && !path.isAbsolute(name);
  return createRequire(isBare && !isPackage(from) ? __filename : from).resolve(name);
}

/** `expect` is shared by all sandboxes, so each one starts with a new state. */
function resetExpect() {
  require("@jest/expect");
  globalThis[EXPECT_STATE].state = {
    assertionCalls: 0,
    expectedAssertionsNumber: null,
    isExpectingAssertions: false,
    numPassingAsserts: 0,
    suppressedErrors: [],
  };
}

function jestObject({ global, moduleMocker, fakeTimersModern: timers }) {
  return {
    fn: moduleMocker.fn.bind(moduleMocker),
    spyOn: moduleMocker.spyOn.bind(moduleMocker),
    useFakeTimers: (options) => timers.useFakeTimers(options),
    advanceTimersByTime: (ms) => timers.advanceTimersByTime(ms),
    useRealTimers: () => timers.useRealTimers(),
    setTimeout: (ms) => void (global[Symbol.for("TEST_TIMEOUT_SYMBOL")] = ms),
    retryTimes: (times) => void (global[Symbol.for("RETRY_TIMES")] = times),
  };
}

module.exports = class Runtime {
  #modules = new Map();
  #environment;
  #jest;
  #globals;
  #testPath;

  constructor(_config, environment, _resolver, _transformer, _cache, _coverage, testPath) {
    this.#testPath = testPath;
    this.#environment = environment;
    this.#jest = jestObject(environment);
    resetExpect();
  }

  /** Evaluates a CommonJS file inside the sandbox. */
  requireModule(file) {
    if (file.endsWith(".json")) return JSON.parse(fs.readFileSync(file, "utf8"));
    if (this.#modules.has(file)) return this.#modules.get(file).exports;
    const module = { exports: {} };
    this.#modules.set(file, module);
    const load = Object.assign((name) => this.#require(name, file), {
      resolve: (name) => resolve(name, file),
    });
    try {
      const evaluate = scriptOf(file).runInContext(this.#environment.getVmContext());
      evaluate(module, module.exports, load, path.dirname(file), file, this.#jest);
    } catch (error) {
      this.#modules.delete(file);
      throw error;
    }
    return module.exports;
  }

  requireInternalModule(from, name) {
    return name === undefined ? this.requireModule(from) : this.#require(name, from);
  }

  #require(name, from) {
    if (name === "@jest/globals") return { ...this.#globals, jest: this.#jest };
    if (/^(node:)?process$/.test(name)) return this.#environment.global.process;
    if (isBuiltin(name)) return require(name);
    const file = resolve(name, from);
    return isPackage(file) ? require(file) : this.requireModule(file);
  }

  setGlobalsForRuntime(globals) {
    this.#globals = globals;
    // Jest has just set a hook that looks up each frame in source maps, and there are none.
    Error.prepareStackTrace = undefined;
  }

  unstable_shouldLoadAsEsm() {
    return false;
  }

  getSourceMaps() {
    return new Map();
  }

  getAllCoverageInfoCopy() {}
  enterTestCode() {}
  leaveTestCode() {}

  /** The storage of a feature file is for the preset to close, and a test checks that it does. */
  teardown() {
    const isPlainTest = this.#testPath.endsWith(".test.js");
    if (isPlainTest && this.#globals) closeCircusStorage(this.#globals.expect);
  }
};
