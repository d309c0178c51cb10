// A process that runs Jest, or this package's commands, many times over. A new process spends a
// second or two on loading Jest, Babel and TypeScript; here they load once. This package's own
// modules and the project's load anew for each run. warm.cjs is the other end.
const fs = require("node:fs");
const { createRequire } = require("node:module");
const net = require("node:net");
const os = require("node:os");
const path = require("node:path");
const readline = require("node:readline");

const ROOT = path.join(__dirname, "../..");
const { TEST_JEST_HOME = ROOT } = process.env;
const PACKAGES = [ROOT, TEST_JEST_HOME].map(
  (folder) => fs.realpathSync(path.join(folder, "node_modules")) + path.sep,
);
const requireJest = createRequire(path.join(TEST_JEST_HOME, "package.json"));
const reallyExit = process.exit.bind(process);

let runs = 0;

const PROGRAMS = {
  jest(args) {
    process.env.NODE_ENV ??= "test";
    // Jest remembers compiled files for as long as the config stays the same.
    const unique = `--slowTestThreshold=${1000 + runs++}`;
    // Jest prints an error and asks to exit before it throws.
    requireJest("jest")
      .run([unique, ...args])
      .catch(() => undefined);
  },
  cli: () => require("../../preset/cli.js"),
};

/** Those that do not keep a process alive must not fire during a later run. */
const timers = [];
globalThis.setTimeout = new Proxy(setTimeout, {
  apply(start, _this, args) {
    timers.push(start(...args));
    return timers.at(-1);
  },
});

/** ts-jest would keep the compiler module that an earlier run gave it. */
const staysLoaded = (file) =>
  PACKAGES.some((folder) => file.startsWith(folder)) && !/[\\/]ts-jest[\\/]/.test(file);

function prepare({ program, args, cwd, env }) {
  for (const file of Object.keys(require.cache)) if (!staysLoaded(file)) delete require.cache[file];
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  process.argv = [process.execPath, program, ...args];
  requireJest("jest-resolve").default.clearDefaultResolverCache();
  requireJest("jest-config").defaults.cacheDirectory = path.join(os.tmpdir(), "jest");
}

/**
 * Resolves with the exit code when nothing is left to wait for. If the program calls `process.exit`
 * while something is, this process ends after all.
 */
async function untilExit(program) {
  let code;
  process.exit = (given) => {
    if (code !== undefined) return;
    code = process.exitCode = given ?? process.exitCode ?? 0;
    process.emit("exit", code);
    process.removeAllListeners("exit");
    code = process.exitCode;
    setTimeout(() => reallyExit(code)).unref();
  };
  program();
  await new Promise((resolve) => process.once("beforeExit", resolve));
  process.exit();
  return code;
}

function cleanUp() {
  timers.splice(0).forEach(clearTimeout);
  process.exitCode = undefined;
  process.removeAllListeners("exit");
  process.stdout.removeAllListeners("error");
  // Jest mutes both on its way out.
  delete process.stdout.write;
  delete process.stderr.write;
}

const requests = new net.Socket({ fd: 3 });
readline.createInterface(requests).on("line", async (line) => {
  const request = JSON.parse(line);
  requests.unref();
  prepare(request);
  const code = await untilExit(() => PROGRAMS[request.program](request.args));
  cleanUp();
  for (const stream of [process.stdout, process.stderr]) stream.write(`${request.marker}${code}\n`);
  requests.ref();
});
