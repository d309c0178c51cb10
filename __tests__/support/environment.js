// Jest's Node environment, made cheaper for a worker that runs dozens of small files.
const vm = require("node:vm");
const { TestEnvironment } = require("jest-environment-node");
const { closeCircusStorage } = require("../../dist/jest/internals/circus-storage");

const { compileFunction } = vm;
const scripts = new Map();

/** Jest compiles each module anew for each sandbox. A script keeps its bytecode for the next. */
function compileOnce(code, parameters, options) {
  const { filename, parsingContext } = options ?? {};
  if (!parsingContext || code.startsWith("#!")) return compileFunction(code, parameters, options);
  if (scripts.get(filename)?.code !== code) {
    const source = `(function (${parameters}) {\n${code}\n})`;
    scripts.set(filename, { code, script: new vm.Script(source, { filename, lineOffset: -1 }) });
  }
  return scripts.get(filename).script.runInContext(parsingContext);
}

module.exports = class extends TestEnvironment {
  #expect;

  async setup() {
    await super.setup();
    vm.compileFunction = compileOnce;
  }

  handleTestEvent(event) {
    if (event.name === "setup") this.#expect = event.runtimeGlobals.expect;
    // The preset does this only for feature files. An `afterAll` hook would be too early for it.
    if (event.name === "teardown") closeCircusStorage(this.#expect);
  }

  async teardown() {
    vm.compileFunction = compileFunction;
    await super.teardown();
  }
};
