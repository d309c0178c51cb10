// Usage: npm run bench -- [--runs N] [--keep] [headline | group ...]
// --keep leaves the installation and the projects, to profile them.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import * as nest from "./nest.mjs";
import * as work from "./workloads.mjs";

const here = path.dirname(fileURLToPath(import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-bench-"));

const HEADLINE = ["instant", "typescript", "nest", "parallel", "scale"];

/** The first of each group is what the others are compared with. */
const groupsFor = (instant, slow) => ({
  instant: {
    "behat-api-jest": work.ours(instant),
    "cucumber-js and axios": work.cucumber(instant),
    "behat-api-jest with reports.coverage": work.ours(instant, { reports: { coverage: "c.html" } }),
  },
  typescript: {
    "behat-api-jest, isolate: false": work.oursWithTypeScript(instant, false),
    "cucumber-js, axios and tsx": work.cucumberWithTypeScript(instant),
  },
  nest: {
    "behat-api-jest, 1 worker": nest.ours(1),
    "supertest and ts-jest, 1 worker": nest.supertest(1),
    "supertest and ts-jest, 2 workers": nest.supertest(2),
  },
  parallel: {
    "behat-api-jest, 2 workers, concurrency 20": work.ours(slow, { workers: 2, concurrency: 20 }),
    ...Object.fromEntries(
      [6, 8, 10, 12].map((count) => [
        `cucumber-js --parallel ${count}`,
        work.cucumber(slow, count),
      ]),
    ),
  },
  scale: {
    "10,000 scenarios in 500 files": work.ours(instant, { files: 500 }),
    "1,000 in 50 files": work.ours(instant),
  },
  others: {
    "behat-api-jest": work.ours(instant),
    "behat-api-jest, isolate: true": work.ours(instant, { isolate: true }),
    "1,000 empty Jest tests": work.emptyTests(),
    "ts-jest and axios, by hand": work.handWritten(instant),
    Newman: work.newman(instant),
  },
  serial: { "behat-api-jest": work.ours(slow), "cucumber-js": work.cucumber(slow) },
  startup: {
    "one scenario": work.ours(instant, { files: 1, perFile: 1 }),
    "one empty Jest test": work.emptyTests({ files: 1, perFile: 1 }),
    "one scenario, 1,000 operations in YAML": work.underContract(instant, 1000),
    "check of 1,000 scenarios": work.check(instant),
  },
  shapes: {
    "10,000 in 500 files, isolate: true": work.ours(instant, { files: 500, isolate: true }),
    "10,000 in one file": work.ours(instant, { files: 1, perFile: 10_000 }),
  },
  large: {
    "50 MB, 100,000 items, 1,000 sought": work.largeResponse(instant, 100_000, 1),
    "the same, with 100 more steps": work.largeResponse(instant, 100_000, 101),
    "5 MB, 10,000 items, 100 sought": work.largeResponse(instant, 10_000, 1),
    "50 kB, 100 items, 1 sought": work.largeResponse(instant, 100, 1),
  },
});

function install() {
  const npm = (cwd, ...args) =>
    execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" }).trim();
  const tarball = path.join(
    scratch,
    npm(path.join(here, "../.."), "pack", "--pack-destination", scratch),
  );
  for (const name of ["package.json", "package-lock.json"])
    fs.copyFileSync(path.join(here, name), path.join(scratch, name));
  npm(scratch, "install", "--prefer-offline", "--ignore-scripts", tarball);
}

function lay(title, { files }) {
  const folder = path.join(scratch, title.replace(/\W+/g, "-"));
  for (const [name, content] of Object.entries({ ...files, "package.json": "{}" })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  fs.symlinkSync(path.join(scratch, "node_modules"), path.join(folder, "node_modules"));
  return folder;
}

function measure(name, folder, args) {
  const usageFile = path.join(scratch, "usage");
  fs.writeFileSync(usageFile, "");
  const env = {
    PATH: process.env.PATH,
    TMPDIR: scratch,
    BENCH_USAGE: usageFile,
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(here, "usage.cjs"))}`,
  };
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${name} failed:\n${(stdout + stderr).slice(-3000)}`);
  const processes = fs.readFileSync(usageFile, "utf8").trim().split("\n");
  const sum = (column) => processes.reduce((all, line) => all + Number(line.split(" ")[column]), 0);
  return { seconds, megabytes: sum(0) / 1024, cpuSeconds: sum(1) / 1e6 };
}

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

function runGroup(title, cases, runs) {
  const entries = Object.entries(cases).map(([name, project]) => ({
    name,
    folder: lay(`${title} ${name}`, project),
    args: project.args,
    samples: [],
  }));
  // Round 0 fills the caches. The cases alternate, so that a slow spell of the machine meets them all.
  for (let round = 0; round <= runs; round++) {
    for (const { name, folder, args, samples } of entries)
      samples[round] = measure(name, folder, args);
  }
  const valuesOf = ({ samples }, name) => samples.slice(1).map((sample) => sample[name]);
  const firstTime = median(valuesOf(entries[0], "seconds"));
  console.log(`\n| ${title} | Median | Range | CPU | Peak memory | First row ÷ this |`);
  console.log("|---|--:|--:|--:|--:|--:|");
  for (const entry of entries) {
    const times = valuesOf(entry, "seconds");
    const cells = [
      entry.name,
      `${median(times).toFixed(2)} s`,
      `${Math.min(...times).toFixed(2)}–${Math.max(...times).toFixed(2)}`,
      `${median(valuesOf(entry, "cpuSeconds")).toFixed(2)} s`,
      `${median(valuesOf(entry, "megabytes")).toFixed(0)} MB`,
      (firstTime / median(times)).toFixed(2),
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" }, keep: { type: "boolean" } },
});
const server = spawn(process.execPath, [path.join(here, "server.mjs")], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const origin = String((await once(server.stdout, "data"))[0]).trim();
  const groups = groupsFor(`${origin}/0`, `${origin}/20`);
  const names = positionals.flatMap((name) => (name === "headline" ? HEADLINE : name));
  const unknown = names.find((name) => !Object.hasOwn(groups, name));
  if (unknown)
    throw new Error(
      `There is no group "${unknown}". The groups are: ${Object.keys(groups).join(", ")}.`,
    );
  install();
  console.log(
    `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, medians of ${values.runs} runs`,
  );
  for (const name of names.length > 0 ? names : Object.keys(groups))
    runGroup(name, groups[name], Number(values.runs));
} finally {
  server.kill();
  if (values.keep) console.log(`\nThe projects are in ${scratch}.`);
  else fs.rmSync(scratch, { recursive: true, force: true });
}
