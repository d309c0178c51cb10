import fs from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { clip, indent } from "../../text/words";

const TAIL_BYTES = 16_000;
const TAIL_LINES = 30;

/** The supervisor writes how the server ended into this file. */
export const endingFile = (log: string): string => `${log}.ended`;

export function readEnding(log: string): string | undefined {
  return (fs.existsSync(endingFile(log)) && fs.readFileSync(endingFile(log), "utf8")) || undefined;
}

export function lastOutput(log: string): string {
  const handle = fs.openSync(log, "a+");
  const start = Math.max(0, fs.fstatSync(handle).size - TAIL_BYTES);
  const tail = Buffer.alloc(TAIL_BYTES);
  const text = tail.toString("utf8", 0, fs.readSync(handle, tail, 0, TAIL_BYTES, start)).trimEnd();
  fs.closeSync(handle);
  // A first line that was cut could show the end of a secret.
  const lines = text
    .split("\n")
    .slice(start > 0 ? 1 : 0)
    .slice(-TAIL_LINES)
    .map((line) => clip(line, 500));
  return text ? `Its last output:\n${indent(lines.join("\n"), "  │ ")}` : "It printed nothing.";
}

/** A connection breaks a moment before the server's end is known, so this waits briefly. */
export async function exitReport(log: string): Promise<string | undefined> {
  for (let tries = 0; tries < 12 && !readEnding(log); tries++) await pause(25);
  const ending = readEnding(log);
  return ending && `The server that the "server" option started has ${ending}. ${lastOutput(log)}`;
}
