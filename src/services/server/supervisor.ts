// A process of its own between Jest and the server. Its standard input closes however Jest ends, by
// Ctrl-C or SIGKILL too, and it then stops the server.
import { spawn } from "node:child_process";
import fs from "node:fs";
import { endingFile } from "./log";
import { ProcessTree } from "./process-tree";

const [command = "", log = ""] = process.argv.slice(2);
const output = fs.openSync(log, "a");
const server = spawn(command, {
  shell: true,
  detached: process.platform !== "win32",
  windowsHide: true,
  stdio: ["pipe", output, output],
});
const tree = server.pid === undefined ? undefined : new ProcessTree(server.pid);
let ending: string | undefined;
/** Jest says so before it closes the pipe, unless it has been killed. */
let wasAskedToStop = false;

function announce(how: string): void {
  if (fs.existsSync(log)) fs.writeFileSync(endingFile(log), how);
}

function survey(): void {
  // A command that succeeds may have left the server running in the background.
  if (tree?.members().length === 0 && ending) announce(ending);
}

const surveys = setInterval(survey, 500);

server.on("error", (error) => announce(`failed to start (${error.message})`));
server.on("exit", (code, signal) => {
  ending = signal ? `been killed by ${signal}` : `exited with code ${code}`;
  if (code === 0) survey();
  else announce(ending);
});

async function stop(): Promise<void> {
  clearInterval(surveys);
  await tree?.stop(ending !== undefined);
  announce(ending ?? "been stopped");
  // The log may hold secrets, and a Jest that was killed cannot remove it.
  if (process.stdin.destroyed && !wasAskedToStop) {
    fs.closeSync(output);
    fs.rmSync(log, { force: true });
  }
  process.exit();
}

process.stdin.on("data", () => (wasAskedToStop = true)).on("close", stop);
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, stop);
