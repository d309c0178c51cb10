// ts-jest would set up its compiler again for each mutant.
const { hash } = require("node:crypto");
const ts = require("typescript");

const compilerOptions = { target: "es2023", module: "commonjs", esModuleInterop: true };

module.exports = {
  getCacheKey: (source) => hash("sha1", ts.version + source),
  process: (source) => ({ code: ts.transpileModule(source, { compilerOptions }).outputText }),
};
