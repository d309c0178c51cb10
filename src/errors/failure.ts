import path from "node:path";

const OWN_CODE = path.dirname(__dirname) + path.sep;

/** The lines of a stack trace that point into the user's own code. */
export function userFrames(stack: string | undefined): string[] {
  return (stack ?? "")
    .split("\n")
    .filter((line) => /^\s+at .*[\\/].*:\d+:\d+\)?$/.test(line))
    .filter((line) => !line.includes(OWN_CODE) && !/[\\/]node_modules[\\/]|[ (]node:/.test(line));
}

/** An error whose message is the whole story. Its stack holds none of this package's frames. */
export class Failure extends Error {
  constructor(message: string) {
    super(message);
    this.stack = [`Error: ${message}`, ...userFrames(this.stack?.slice(message.length))].join("\n");
  }
}

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === "string" ? message : String(error);
}
