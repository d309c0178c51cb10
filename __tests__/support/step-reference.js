// The step reference, from the definitions. Run as a program, it writes docs/steps.md.
const fs = require("node:fs");
const path = require("node:path");
const { builtInSteps } = require("../../dist/services/steps");

const INTRODUCTION = `# Step reference

\`npx behat-api-jest steps WORDS\` searches these steps and yours, with examples in full. A new suite needs only those in
**bold**, which come first in each table; [Recipes](recipes.md) shows them at work.

- \`:name\` takes \`"text"\`, \`'text'\` or a bare word, and such steps match in any letter case.
- \`"name"\` needs double quotes, \`N\` is digits and \`METHOD\` is capitals; such steps match in exact case.
- Words in \`( )\` are optional. The keyword before a step plays no part.

Meanings are those of the strict dialect, unless they name another. [How steps compare](comparing.md) has the rules for paths,
equality and patterns, and [Moving from Behat](moving-from-behat.md#dialects) those of the Behat dialects. "From" names the
Behat extension that a step comes from. \`npm run docs\` writes this page from the definitions.
`;

const code = (text) => `\`${text.replaceAll("|", "\\|")}\``;

function exampleOf(example) {
  const [sentence, ...rest] = example.split("\n");
  if (rest.length === 0) return code(sentence);
  return rest[0] === '"""'
    ? `with a doc string: ${rest.slice(1, -1).map(code).join("<br>")}`
    : `with a table:<br>${rest.map(code).join("<br>")}`;
}

function row({ pattern, description, example, recommended, origin }) {
  const sentence = recommended ? `**${code(pattern.source)}**` : code(pattern.source);
  const from = origin === "behat-api-jest" ? "" : origin;
  return `| ${sentence} | ${description} | ${example === pattern.source ? "" : exampleOf(example)} | ${from} |\n`;
}

function section(name) {
  const steps = builtInSteps.filter(({ task }) => task === name);
  const rows = steps.toSorted((a, b) => Number(!a.recommended) - Number(!b.recommended)).map(row);
  return `## ${name}\n\n| Step | Meaning | Example | From |\n|---|---|---|---|\n${rows.join("")}`;
}

exports.stepReference = [
  INTRODUCTION,
  ...[...new Set(builtInSteps.map(({ task }) => task))].map(section),
].join("\n");

if (require.main === module)
  fs.writeFileSync(path.join(__dirname, "../../docs/steps.md"), exports.stepReference);
