import fs from "node:fs";
import path from "node:path";

/** Undefined if nothing is there. `throwIfNoEntry` would still throw for a path through a file. */
export function statsOf(file: string): fs.Stats | undefined {
  return fs.existsSync(file) ? fs.statSync(file) : undefined;
}

export const isFile = (file: string): boolean => statsOf(file)?.isFile() ?? false;

/** Both paths are absolute. */
export const isInside = (folder: string, file: string): boolean =>
  file.startsWith(folder + path.sep);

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
