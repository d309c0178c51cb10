// The step reference, from the definitions. Run as a program, it writes docs/steps.md.
const fs = require("node:fs");
const path = require("node:path");
const { builtInSteps } = require("../../dist/steps");

const INTRODUCTION = `# Step reference

\`npm run docs\` writes this page from the definitions. \`npx behat-api-jest steps WORDS\` searches them, with examples in full.

- \`:name\` takes \`"text"\`, \`'text'\` or a bare word, and such sentences match in any letter case.
- \`"name"\` needs double quotes, \`N\` is digits and \`METHOD\` is capitals; such sentences match in exact case.
- Words in \`( )\` are optional. The keyword before a sentence plays no part.

[How steps compare](comparing.md) has the rules for paths, equality and patterns, and [dialects](moving-from-behat.md#dialects)
those for sentences that two originals share.
`;

const code = (text) => `\`${text.replaceAll("|", "\\|")}\``;

function exampleOf(example) {
  const [sentence, ...rest] = example.split("\n");
  if (rest.length === 0) return code(sentence);
  return rest[0] === '"""'
    ? `with a doc string: ${rest.slice(1, -1).map(code).join("<br>")}`
    : `with a table:<br>${rest.map(code).join("<br>")}`;
}

function section(name) {
  const rows = builtInSteps
    .filter(({ task }) => task === name)
    .map(
      ({ pattern, description, example }) =>
        `| ${code(pattern.source)} | ${description} | ${example === pattern.source ? "" : exampleOf(example)} |\n`,
    );
  return `## ${name}\n\n| Sentence | Meaning | Example |\n|---|---|---|\n${rows.join("")}`;
}

exports.stepReference = [
  INTRODUCTION,
  ...[...new Set(builtInSteps.map(({ task }) => task))].map(section),
].join("\n");

if (require.main === module)
  fs.writeFileSync(path.join(__dirname, "../../docs/steps.md"), exports.stepReference);
