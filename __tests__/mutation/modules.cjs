// Loads the engine and the tests, so that both can be evaluated again without being compiled again.
// Packages stay loaded.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const vm = require("node:vm");
const { compile } = require("./compile.cjs");

const ROOT = path.resolve(__dirname, "../..");
const inFolder = (file, folder) => file.startsWith(path.join(ROOT, folder, path.sep));
const isEngine = (file) => inFolder(file, "dist") || inFolder(file, "preset");
/** Of the tests' JavaScript files, only the step reference keeps something of the engine's. */
const isTest = (file) => inFolder(file, "__tests__") && /\.ts$|step-reference/.test(file);

/** Stryker's switches read `activeMutant` from it, and count under `currentTestId`. */
const switches = (globalThis.__stryker__ ??= {});
const compiled = new Map();

function compileFile(file) {
  const source = fs.readFileSync(file, "utf8");
  // A test that imports the source gets the build, which has the switches.
  const code = isTest(file)
    ? compile(source).replace(/(require\("[./]+\/)src\b/g, "$1dist")
    : source;
  const run = vm.compileFunction(
    code,
    ["module", "exports", "require", "__dirname", "__filename"],
    {
      filename: file,
      importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    },
  );
  return { run, members: { ...Module.createRequire(file) } };
}

function evaluate(module, file) {
  if (!compiled.has(file)) compiled.set(file, compileFile(file));
  const { run, members } = compiled.get(file);
  const ownRequire = Object.assign((name) => module.require(name), members);
  const { currentTestId } = switches;
  // What a module does while it loads belongs to no test.
  if (isEngine(file)) switches.currentTestId = undefined;
  try {
    run(module, module.exports, ownRequire, path.dirname(file), file);
  } finally {
    switches.currentTestId = currentTestId;
  }
}

// Both `require` and src/loader.ts end here.
const { _compile } = Module.prototype;
Module.prototype._compile = function (source, file, ...rest) {
  return isEngine(file) || isTest(file)
    ? evaluate(this, file)
    : _compile.call(this, source, file, ...rest);
};
require.extensions[".ts"] = evaluate;

function forget(isForgotten) {
  for (const file of compiled.keys()) if (isForgotten(file)) delete require.cache[file];
}

module.exports = {
  ROOT,
  switches,
  forgetEngine: () => forget(isEngine),
  forgetTests: () => forget(isTest),
};
