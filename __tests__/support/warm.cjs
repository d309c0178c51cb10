// Keeps the processes of warm-process.cjs, and hands runs to them. It loads outside the sandbox, so
// that one process serves all test files of a worker.
const { spawn } = require("node:child_process");
const { randomUUID } = require("node:crypto");

const idle = new Set();

function startProcess(env) {
  const args = [...require("./v8-flags.js"), require.resolve("./warm-process.cjs")];
  const child = spawn(process.execPath, args, { env, stdio: ["ignore", "pipe", "pipe", "pipe"] });
  child.stdout.setEncoding("utf8");
  child.stderr.setEncoding("utf8");
  const exited = new Promise((resolve) => child.on("exit", resolve));
  const warm = { child, exited, handles: [child, ...child.stdio.slice(1)] };
  void exited.then(() => idle.delete(warm));
  return warm;
}

/** Reads up to the marker, which the exit code follows, or else to the end of the stream. */
function readRun(stream, marker) {
  return new Promise((resolve) => {
    let seen = "";
    const finish = () => {
      stream.off("data", add).off("end", finish);
      const [text, code] = seen.split(marker);
      resolve({ text, code: code && Number(code) });
    };
    const add = (chunk) => (seen += chunk).includes(marker) && seen.endsWith("\n") && finish();
    stream.on("data", add).on("end", finish);
  });
}

/** `program` is "jest" or "cli". */
exports.runWarm = async (program, args, cwd, env) => {
  const [warm = startProcess(env)] = idle;
  const { child, exited, handles } = warm;
  idle.delete(warm);
  handles.forEach((handle) => handle.ref());

  const marker = randomUUID();
  child.stdio[3].write(`${JSON.stringify({ program, args, cwd, env, marker })}\n`);
  const [{ text: stdout, code }, { text: stderr }] = await Promise.all(
    [child.stdout, child.stderr].map((stream) => readRun(stream, marker)),
  );
  if (code !== undefined) {
    // It does not keep the worker alive, and ends with it.
    handles.forEach((handle) => handle.unref());
    idle.add(warm);
  }
  return { code: code ?? (await exited), stdout, stderr, output: stdout + stderr };
};
