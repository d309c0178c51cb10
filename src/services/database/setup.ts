// Runs the command of `database.setup`.
import { spawn } from "node:child_process";
import fs from "node:fs";
import { Failure } from "../../errors/failure";
import { commandEnvironment } from "../server/command";
import { followLog, lastOutput } from "../server/log";
import { ProcessTree } from "../server/process-tree";
import type { ServiceRun } from "../service";

const PROGRESS_MS = 5000;

export async function runSetup(
  command: string,
  variables: Record<string, string>,
  { settings, folder, warn, onStop }: ServiceRun,
): Promise<void> {
  const log = folder.file("database-setup.log");
  const output = fs.openSync(log, "a");
  // Without input, a command that asks a question fails and does not hang.
  const child = spawn(command, {
    shell: true,
    cwd: settings.rootDir,
    env: commandEnvironment(settings.rootDir, variables),
    detached: process.platform !== "win32",
    windowsHide: true,
    stdio: ["ignore", output, output],
  });
  fs.closeSync(output);
  let hasEnded = false;
  onStop(() => hasEnded || child.pid === undefined || new ProcessTree(child.pid).stop(false));

  const startedAt = Date.now();
  const readLog = followLog(log);
  const progress = setInterval(() => {
    const seconds = Math.round((Date.now() - startedAt) / 1000);
    warn(`The command of "database.setup" has run for ${seconds} s.\n${readLog()}`.trim());
  }, PROGRESS_MS);
  const ending = await new Promise<string | undefined>((resolve) => {
    child.on("error", (error) => resolve(`failed to start (${error.message})`));
    child.on("exit", (code, signal) => {
      if (code === 0) resolve(undefined);
      else resolve(signal ? `been killed by ${signal}` : `exited with code ${code}`);
    });
  });
  hasEnded = true;
  clearInterval(progress);
  if (ending)
    throw new Failure(
      `The command of "database.setup" has ${ending}.\nThe command: ${command}\n${lastOutput(log)}`,
    );
}
