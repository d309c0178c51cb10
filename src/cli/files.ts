import fs from "node:fs";
import path from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { Failure } from "../errors/failure";
import { readText } from "../files/read";

/**
 * Files as given, the matches of `pattern` below folders, and the matches of globs that the shell
 * has not expanded.
 */
export function expandPaths(given: string[], pattern: string): string[] {
  const search = (glob: string, cwd: string): string[] => {
    const composerPackages = fs.existsSync(path.join(cwd, "composer.json")) ? ["vendor"] : [];
    return globSync(glob, {
      cwd,
      absolute: true,
      ignore: ["**/node_modules", ...composerPackages],
    }).sort();
  };
  const files = given.flatMap((entry) => {
    const stats = fs.statSync(entry, { throwIfNoEntry: false });
    if (stats) return stats.isDirectory() ? search(pattern, path.resolve(entry)) : [entry];
    const matches = isDynamicPattern(entry) ? search(entry, process.cwd()) : [];
    if (matches.length === 0) throw new Failure(`There is no file or folder ${entry}.`);
    return matches;
  });
  return [...new Set(files.map((file) => path.resolve(file)))];
}

export function writeFile(file: string, content: string, flag = "w"): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content, { flag });
  } catch (error) {
    throw new Failure(`Cannot write ${file}: ${(error as Error).message}`);
  }
}

/** Never replaces anything: "differs" means that another file of that name is there. */
export function createFile(file: string, content: string): "created" | "same" | "differs" {
  if (
    fs.lstatSync(path.dirname(file), { throwIfNoEntry: false })?.isFile() === false &&
    fs.lstatSync(file, { throwIfNoEntry: false })
  ) {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() && readText(file) === content
      ? "same"
      : "differs";
  }
  writeFile(file, content, "wx");
  return "created";
}

export function readPackageJson(folder: string): { type?: string; jest?: unknown } {
  const file = path.join(folder, "package.json");
  try {
    return fs.existsSync(file) ? (JSON.parse(readText(file)) as object) : {};
  } catch (error) {
    throw new Failure(`${file} is not valid JSON: ${(error as Error).message}`);
  }
}
