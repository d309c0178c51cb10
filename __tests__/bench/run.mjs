// Usage: npm run bench -- [--runs N] [group ...]
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import * as work from "./workloads.mjs";

const here = path.dirname(fileURLToPath(import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-bench-"));

/** The first of each group is what the others are compared with. */
const groupsFor = (instant, slow) => ({
  instant: {
    "behat-api-jest": work.ours(instant),
    "1,000 empty Jest tests": work.emptyTests(),
    "ts-jest and axios, by hand": work.handWritten(instant),
    "cucumber-js and axios": work.cucumber(instant),
    Newman: work.newman(instant),
  },
  serial: { "behat-api-jest": work.ours(slow), "cucumber-js": work.cucumber(slow) },
  parallel: {
    "behat-api-jest, 2 workers, concurrency 20": work.ours(slow, { workers: 2, concurrency: 20 }),
    ...Object.fromEntries(
      [4, 8, 10, 12, 16].map((count) => [
        `cucumber-js --parallel ${count}`,
        work.cucumber(slow, count),
      ]),
    ),
  },
  startup: {
    "one scenario": work.ours(instant, { files: 1, perFile: 1 }),
    "one empty Jest test": work.emptyTests({ files: 1, perFile: 1 }),
    "one scenario, 1,000 operations in YAML": work.underContract(instant, 1000),
    "check of 1,000 scenarios": work.check(instant),
  },
  scale: {
    "1,000 scenarios in 50 files": work.ours(instant),
    "10,000 in 500 files": work.ours(instant, { files: 500 }),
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

function lay({ files }) {
  const folder = fs.mkdtempSync(path.join(scratch, "project-"));
  for (const [name, content] of Object.entries({ ...files, "package.json": "{}" })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  fs.symlinkSync(path.join(scratch, "node_modules"), path.join(folder, "node_modules"));
  return folder;
}

function measure(name, folder, args) {
  const memoryFile = path.join(scratch, "memory");
  fs.writeFileSync(memoryFile, "");
  const env = {
    PATH: process.env.PATH,
    TMPDIR: scratch,
    BENCH_MEMORY: memoryFile,
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(here, "peak-memory.cjs"))}`,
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
  return {
    seconds,
    megabytes:
      fs
        .readFileSync(memoryFile, "utf8")
        .split("\n")
        .reduce((sum, line) => sum + Number(line), 0) / 1024,
  };
}

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

function runGroup(title, cases, runs) {
  const entries = Object.entries(cases).map(([name, project]) => ({
    name,
    folder: lay(project),
    args: project.args,
    samples: [],
  }));
  // Round 0 fills the caches. The cases alternate, so that a slow spell of the machine meets them all.
  for (let round = 0; round <= runs; round++) {
    for (const { name, folder, args, samples } of entries)
      samples[round] = measure(name, folder, args);
  }
  const timesOf = ({ samples }) => samples.slice(1).map(({ seconds }) => seconds);
  console.log(
    `\n| ${title} | Median | Range | Peak memory | First row ÷ this |\n|---|--:|--:|--:|--:|`,
  );
  for (const entry of entries) {
    const times = timesOf(entry);
    const memory = median(entry.samples.slice(1).map(({ megabytes }) => megabytes));
    const range = `${Math.min(...times).toFixed(2)}–${Math.max(...times).toFixed(2)}`;
    console.log(
      `| ${entry.name} | ${median(times).toFixed(2)} s | ${range} | ${memory.toFixed(0)} MB | ${(median(timesOf(entries[0])) / median(times)).toFixed(2)} |`,
    );
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" } },
});
const server = spawn(process.execPath, [path.join(here, "server.mjs")], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const origin = String((await once(server.stdout, "data"))[0]).trim();
  const groups = groupsFor(`${origin}/0`, `${origin}/20`);
  const unknown = positionals.find((name) => !Object.hasOwn(groups, name));
  if (unknown)
    throw new Error(
      `There is no group "${unknown}". The groups are: ${Object.keys(groups).join(", ")}.`,
    );
  install();
  console.log(
    `Node ${process.versions.node}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}, medians of ${values.runs} runs`,
  );
  for (const name of positionals.length > 0 ? positionals : Object.keys(groups))
    runGroup(name, groups[name], Number(values.runs));
} finally {
  server.kill();
  fs.rmSync(scratch, { recursive: true, force: true });
}
