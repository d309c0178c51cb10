import fs from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { clip, indent } from "../../text/words";

const TAIL_BYTES = 16_000;
const TAIL_LINES = 30;
/** A server often logs a request just after it has answered. */
const LOGGING_DELAY_MS = 50;

/** The supervisor writes how the server ended into this file. */
export const endingFile = (log: string): string => `${log}.ended`;

export function readEnding(log: string): string | undefined {
  return (fs.existsSync(endingFile(log)) && fs.readFileSync(endingFile(log), "utf8")) || undefined;
}

const sizeOf = (log: string): number => fs.statSync(log, { throwIfNoEntry: false })?.size ?? 0;

/** The last lines after the byte `from`, as a quotation. Empty if there are none. */
function quoteTail(log: string, from: number): string {
  const start = Math.max(from, sizeOf(log) - TAIL_BYTES);
  const tail = Buffer.alloc(TAIL_BYTES);
  const handle = fs.openSync(log, "a+");
  const text = tail.toString("utf8", 0, fs.readSync(handle, tail, 0, TAIL_BYTES, start)).trimEnd();
  fs.closeSync(handle);
  // A first line that was cut could show the end of a secret.
  const lines = text
    .split("\n")
    .slice(start > from ? 1 : 0)
    .slice(-TAIL_LINES)
    .map((line) => clip(line, 500));
  return text && indent(lines.join("\n"), "  │ ");
}

export function lastOutput(log: string): string {
  const output = quoteTail(log, 0);
  return output ? `Its last output:\n${output}` : "It printed nothing.";
}

/** Returns the way to read the lines that are new since it was last used. */
export function followLog(log: string): () => string {
  let from = sizeOf(log);
  return () => {
    const output = quoteTail(log, from);
    from = sizeOf(log);
    return output;
  };
}

/** Returns the way to read what the server prints from now on. */
export function followOutput(log: string): () => Promise<string | undefined> {
  const read = followLog(log);
  return async () => {
    await pause(LOGGING_DELAY_MS);
    const output = read();
    return output ? `The server printed during this scenario:\n${output}` : undefined;
  };
}

/** A connection breaks a moment before the server's end is known, so this waits briefly. */
export async function exitReport(log: string): Promise<string | undefined> {
  for (let tries = 0; tries < 12 && !readEnding(log); tries++) await pause(25);
  const ending = readEnding(log);
  return ending && `The server that the "server" option started has ${ending}. ${lastOutput(log)}`;
}
