// Compiles one TypeScript file without checking it. Results are kept between runs.
const { hash } = require("node:crypto");
const { readReport, writeReport } = require("./reports.cjs");

/** `transformer` gets the compiler, and is not part of the key. */
exports.compile = (source, transformer) => {
  const name = `compiled/${hash("sha1", source)}`;
  const kept = readReport(name);
  if (kept !== undefined) return kept;
  const ts = require("typescript");
  const { outputText } = ts.transpileModule(source, {
    fileName: "file.cts",
    compilerOptions: { target: "es2023", module: "node20" },
    transformers: { before: transformer ? [transformer(ts)] : [] },
  });
  writeReport(name, outputText);
  return outputText;
};
