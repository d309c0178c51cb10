// Shows that learning and hiding secrets takes linear time: four times the text must not take much
// more than four times as long. Usage: npm run build && node __tests__/bench/secrets.mjs
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { forDisplay } = require("../../dist/output/terminal");
const { noteStepSecrets } = require("../../dist/runtime/step-secrets");
const { Secrets } = require("../../dist/secrets/secrets");
const shapes = require("../support/secret-shapes.cjs");

const SIZE = 25_000;
/** Quadratic work would grow by 16. */
const MAX_GROWTH = 10;

function milliseconds(text) {
  const secrets = new Secrets({ secrets: ["pin"], showSecrets: false });
  const startedAt = performance.now();
  for (const secret of ["e", "word"]) secrets.note(secret);
  noteStepSecrets({ text }, undefined, secrets);
  forDisplay(text, secrets);
  return performance.now() - startedAt;
}

const repeated = ([start, piece]) => [
  JSON.stringify([start, piece]),
  (size) => start + piece.repeat(size / piece.length),
];
const numbered = (name, item) => [
  name,
  (size) => Array.from({ length: size / item(0).length }, (_, n) => item(n)).join(""),
];

const rows = [
  ...shapes.map(repeated),
  numbered("tokens that start alike", (n) => `"token":"eyJhbGciOiJIUzI1NiJ9.${n}",`),
  numbered("very short secrets", (n) => `"pin":"${(n % 46656).toString(36)}",`),
].map(([shape, textOf]) => {
  const best = (text) => Math.min(milliseconds(text), milliseconds(text));
  const [small, large] = [best(textOf(SIZE)), best(textOf(4 * SIZE))];
  return { shape, ms: Math.round(large), growth: Number((large / small).toFixed(1)) };
});

console.log(
  `${rows.length} shapes of ${(4 * SIZE) / 1000} kB. The slowest, and the fastest growing:`,
);
console.table(rows.toSorted((a, b) => b.ms - a.ms).slice(0, 5));
console.table(rows.toSorted((a, b) => b.growth - a.growth).slice(0, 5));
process.exitCode = Number(rows.some(({ growth, ms }) => growth > MAX_GROWTH && ms > 500));
