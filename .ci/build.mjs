// Installs and builds whatever is missing or stale. It uses only Node itself, so it runs on a bare clone.
// With --all it also installs the packages that only the longer test suites need.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(command, args, options) {
  // Standard output is left to the caller: `npm pack` and `npm start -- --json` print results there.
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function install(cwd) {
  const { dependencies, devDependencies } = JSON.parse(fs.readFileSync(`${cwd}/package.json`));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => fs.existsSync(`${cwd}/node_modules/${name}`))) return;
  const flags = ["--include=dev", "--ignore-scripts", "--no-dry-run", "--no-audit", "--no-fund"];
  run("npm", ["ci", ...flags], { cwd, shell: process.platform === "win32" });
}

install(".");
if (process.argv.includes("--all")) install("__tests__/packages");

for (const [project, sources, output] of [
  [".", "src", "dist"],
  ["examples/users-api", "examples/users-api/src", "examples/users-api/dist"],
]) {
  const files = fs
    .readdirSync(sources, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .sort();
  const hash = createHash("sha256").update(fs.readFileSync(`${project}/tsconfig.json`));
  for (const file of files) hash.update(file).update(fs.readFileSync(`${sources}/${file}`));
  const stamp = { file: `${output}/.sources`, value: hash.digest("hex") };
  if (fs.existsSync(stamp.file) && fs.readFileSync(stamp.file, "utf8") === stamp.value) continue;
  fs.rmSync(output, { recursive: true, force: true });
  // The native compiler is several times quicker. The package itself needs the API of version 6.
  run(process.execPath, ["node_modules/typescript-7/bin/tsc", "--project", project]);
  if (output === "dist") run(process.execPath, ["dist/cli/write-editor-steps.js"]);
  fs.writeFileSync(stamp.file, stamp.value);
}
