import fs from "node:fs";
import path from "node:path";

export function isFile(file: string): boolean {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}

/** A relative path that reads the same on every system. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}

/**
 * A path as the user would type it: relative to the working directory, unless it lies elsewhere.
 */
export function displayPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  return (relative.startsWith("..") ? file : relative || ".").replaceAll(path.sep, "/");
}
