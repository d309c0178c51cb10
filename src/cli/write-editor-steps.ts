// Runs at build time. The Cucumber extension for editors completes the steps that it finds in
// source files, so the built-in ones are written out as such a file.
import fs from "node:fs";
import path from "node:path";
import { builtInSteps } from "../services/steps";

/** Arguments that are often written without quotes. */
const BARE =
  /^(method|code|status|group|count|length|number|ms|seconds|text|value|name|username|password|partName|header|table)$/;

function cucumberExpression(source: string): string {
  return source.replace(/"\w+"|\bN\b|\bMETHOD\b|<\w+>|:([A-Za-z]\w*)/g, (hole, name?: string) => {
    if (hole === "N") return "{int}";
    return hole.startsWith('"') || (name && !BARE.test(name)) ? "{string}" : "{}";
  });
}

const definitions = builtInSteps.map(
  ({ keyword, pattern, description }) =>
    `// ${description}\n${keyword}(${JSON.stringify(cucumberExpression(pattern.source))}, () => {});\n`,
);
fs.writeFileSync(
  path.join(__dirname, "../editor-steps.js"),
  `// For editors only. This file never runs.\n\n${definitions.join("\n")}`,
);
