// Usage: npm run bench -- [--runs N] [--dir FOLDER] [ROW...]
// --dir keeps the installation and the projects there, for the next time or for a profiler.
// With --runs 0 it only installs.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import * as database from "./database.mjs";
import { install, lay, median, sideBySide } from "./measure.mjs";
import { rowsFor } from "./rows.mjs";

const printCells = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const medianOf = (samples, name) => median(samples.map((sample) => sample[name]));

function figures(samples) {
  const seconds = medianOf(samples, "seconds").toFixed(2);
  return [`${seconds} s`, `${medianOf(samples, "megabytes").toFixed(0)} MB`];
}

async function runRow(root, name, row, runs) {
  const projects = [await lay(root, name, row.ours), await lay(root, `${name}-beside`, row.other)];
  const [ours, other] = await sideBySide(projects, runs ?? row.runs);
  const ratio = (name) => (medianOf(ours, name) / medianOf(other, name)).toFixed(2);
  const rounds = ours.map(({ seconds }, round) => seconds / other[round].seconds);
  const range = [Math.min(...rounds), Math.max(...rounds)].map((each) => each.toFixed(2));
  printCells(
    ...[name, row.title, ...figures(ours), row.beside, ...figures(other), ratio("seconds")],
    `${range.join("–")} in ${rounds.length}`,
    ratio("cpuSeconds"),
  );
}

function printHeader() {
  const { model } = os.cpus()[0];
  console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores of ${model}\n`);
  const sides = ["Case", "Time", "Memory", "Beside", "Time", "Memory"];
  printCells("Row", ...sides, "Ratio", "Range over the runs", "CPU ratio");
  console.log("|---|---|--:|--:|---|--:|--:|--:|--:|--:|");
}

function chooseRows(all, wanted) {
  const unknown = wanted.find((name) => !all.includes(name));
  if (unknown) throw new Error(`There is no row "${unknown}". The rows are: ${all.join(", ")}.`);
  if (wanted.length > 0) return wanted;
  if (process.env.TEST_POSTGRES_URL) return all;
  const leftOut = Object.keys(database.rows());
  console.log(`${leftOut.join(" and ")} are left out. They need: .ci/databases run npm run bench`);
  return all.filter((name) => !leftOut.includes(name));
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string" }, dir: { type: "string" } },
});
if (!/^\d+$/.test(values.runs ?? "0")) throw new Error("--runs takes a whole number.");
const runs = values.runs === undefined ? undefined : Number(values.runs);
const root = values.dir
  ? path.resolve(values.dir, "behat-api-jest-bench")
  : fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-bench-"));
const server = spawn(process.execPath, [path.join(import.meta.dirname, "server.mjs")], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const origin = String((await once(server.stdout, "data"))[0]).trim();
  const rows = { ...rowsFor(origin), ...database.rows() };
  const names = chooseRows(Object.keys(rows), positionals);
  install(root);
  if (runs !== 0) {
    printHeader();
    for (const name of names) await runRow(root, name, rows[name], runs);
  }
} finally {
  server.kill();
  await database.tearDown();
  if (!values.dir) fs.rmSync(root, { recursive: true, force: true });
}
