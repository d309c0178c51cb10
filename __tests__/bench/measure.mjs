// Installs the package beside its peers, and times projects there. A project is
// { files, args, env?, setUp?(folder), beforeRun?(folder) }, where `args` are for Node.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const here = import.meta.dirname;
const MIN_RUNS = 3;
const MAX_RUNS = 15;
/** Quick projects run more often, until they have taken this long together. */
const SECONDS_FOR_A_ROW = 18;

export function install(root) {
  const npm = (cwd, ...args) =>
    execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" }).trim();
  fs.mkdirSync(root, { recursive: true });
  const tarball = npm(path.join(here, "../.."), "pack", "--pack-destination", root);
  for (const name of ["package.json", "package-lock.json"])
    fs.copyFileSync(path.join(here, name), path.join(root, name));
  // npm would keep an earlier build of the same version.
  fs.rmSync(path.join(root, "node_modules/behat-api-jest"), { recursive: true, force: true });
  npm(root, "install", "--prefer-offline", "--ignore-scripts", "--no-audit", `./${tarball}`);
}

/** Writes the project into a folder of its own. Its `tmp` holds the caches of Jest and tsx. */
export async function lay(root, name, project) {
  const folder = path.join(root, "projects", name);
  fs.rmSync(folder, { recursive: true, force: true });
  for (const [file, content] of Object.entries({ "package.json": "{}", ...project.files })) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), content);
  }
  fs.symlinkSync(path.join(root, "node_modules"), path.join(folder, "node_modules"));
  const tmp = path.join(root, "tmp", name);
  fs.rmSync(tmp, { recursive: true, force: true });
  await project.setUp?.(folder);
  return { ...project, folder, tmp };
}

async function runOnce({ folder, tmp, args, env, beforeRun }) {
  await beforeRun?.(folder, tmp);
  const usageFile = path.join(tmp, "usage");
  fs.mkdirSync(tmp, { recursive: true });
  fs.writeFileSync(usageFile, "");
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder,
    env: {
      ...env,
      PATH: process.env.PATH,
      TMPDIR: tmp,
      BENCH_USAGE: usageFile,
      NODE_OPTIONS: `--require ${JSON.stringify(path.join(here, "usage.cjs"))}`,
    },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${folder} failed:\n${(stdout + stderr).slice(-3000)}`);
  const processes = fs.readFileSync(usageFile, "utf8").trim().split("\n");
  const sum = (column) => processes.reduce((all, line) => all + Number(line.split(" ")[column]), 0);
  return { seconds, megabytes: sum(0) / 1024, cpuSeconds: sum(1) / 1e6 };
}

/**
 * The samples of each project. They run in turn, so that a slow spell of the machine meets them
 * all. A first round fills the caches, unless there is to be only one.
 */
export async function sideBySide(projects, runs) {
  if (runs !== 1) for (const project of projects) await runOnce(project);
  const samples = projects.map(() => []);
  const endsAt = performance.now() + SECONDS_FOR_A_ROW * 1000;
  const needsMore = (done) =>
    runs ? done < runs : done < MIN_RUNS || (done < MAX_RUNS && performance.now() < endsAt);
  while (needsMore(samples[0].length))
    for (const [index, project] of projects.entries()) samples[index].push(await runOnce(project));
  return samples;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
