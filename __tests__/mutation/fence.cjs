// A mutant may get an address, a process id or a path wrong. This keeps it to the servers, processes
// and temporary files of the tests.
const childProcess = require("node:child_process");
const fs = require("node:fs");
const net = require("node:net");
const os = require("node:os");
const path = require("node:path");

const { rmSync } = fs;
const temporary = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "baj-m-")));
process.env.TMPDIR = temporary;

const ports = new Set();
const children = new Set();

/** `check` gets the arguments, and throws to stop the call. */
function guard(owner, name, check) {
  const original = owner[name];
  owner[name] = function (...args) {
    check.apply(this, args);
    return original.apply(this, args);
  };
}

function stop(what) {
  throw new Error(`Mutation testing does not allow ${what}.`);
}

/** Projects link to real packages, so the folders above a file count as what they point to. */
function realPath(file) {
  const folder = path.dirname(file);
  const real = fs.existsSync(folder) ? fs.realpathSync.native(folder) : realPath(folder);
  return path.join(real, path.basename(file));
}

function checkPath(file) {
  if (typeof file === "number") return;
  if (!`${realPath(path.resolve(String(file)))}/`.startsWith(`${temporary}/`))
    stop(`a change to ${file}`);
}

const CHANGES = "appendFile chmod mkdir rm rmdir truncate unlink writeFile".split(" ");
const FILE_CHECKS = {
  ...Object.fromEntries(CHANGES.map((name) => [name, checkPath])),
  copyFile: (_from, to) => checkPath(to),
  cp: (_from, to) => checkPath(to),
  rename: (from, to) => [from, to].forEach(checkPath),
  open: (file, flags = "r") => ["r", fs.constants.O_RDONLY].includes(flags) || checkPath(file),
};
for (const [name, check] of Object.entries(FILE_CHECKS)) {
  guard(fs, name, check);
  guard(fs, `${name}Sync`, check);
  guard(fs.promises, name, check);
}

// Node keeps this method for those who wrap it. A server that names no host gets loopback.
const listen = net.Server.prototype._listen2;
net.Server.prototype._listen2 = function (address, port, family, ...rest) {
  listen.call(this, address ?? "127.0.0.1", port, family, ...rest);
  ports.add(this.address()?.port);
};

guard(net.Socket.prototype, "connect", (...args) => {
  const [options] = Array.isArray(args[0]) ? args[0] : net._normalizeArgs(args);
  if (options.path) return checkPath(options.path);
  const isLoopback = /^(localhost|127\.[\d.]+|::1|)$/.test(options.host ?? "");
  if (!isLoopback || !ports.has(Number(options.port)))
    stop(`a connection to ${options.host}:${options.port}`);
});

guard(process, "kill", (pid, signal) => {
  if (signal !== 0 && ![...children].some((child) => child.pid === Math.abs(pid)))
    stop(`a signal to ${pid}`);
});

guard(childProcess.ChildProcess.prototype, "spawn", function ({ args }) {
  // Such a process would not have the active mutant, so its test is left out.
  if (/\b(jest|cli|tsc|warm-process)(\.c?js)?$/m.test(args.join("\n"))) stop("a child Jest");
  children.add(this.once("exit", () => children.delete(this)));
});

exports.allowPort = (port) => ports.add(Number(port));

exports.cleanUp = () => {
  for (const child of children) child.kill();
  rmSync(temporary, { recursive: true, force: true });
};
