// ts-jest would set up its compiler again for each mutant.
const { hash } = require("node:crypto");
const { version } = require("typescript/package.json");

const compilerOptions = { target: "es2023", module: "commonjs", esModuleInterop: true };

module.exports = {
  getCacheKey: (source) => hash("sha1", version + source),
  process: (source) => ({
    code: require("typescript").transpileModule(source, { compilerOptions }).outputText,
  }),
};
