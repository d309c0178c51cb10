import fs from "node:fs";
import path from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { Failure, messageOf } from "../errors/failure";
import { displayPath, isFile, statsOf } from "../files/paths";
import { readBytes, readText } from "../files/read";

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
    const stats = statsOf(entry);
    if (stats) return stats.isDirectory() ? search(pattern, path.resolve(entry)) : [entry];
    const matches = isDynamicPattern(entry) ? search(entry, process.cwd()) : [];
    if (matches.length === 0) throw new Failure(`There is no file or folder ${entry}.`);
    return matches;
  });
  return [...new Set(files.map((file) => path.resolve(file)))];
}

export function writeFile(file: string, content: string | Buffer, flag = "w"): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content, { flag });
  } catch (error) {
    throw new Failure(`Cannot write ${file}: ${messageOf(error)}`);
  }
}

/** Never replaces anything: "differs" means that another file of that name is there. */
export function createFile(file: string, content: string): "created" | "same" | "differs" {
  const isInFolder =
    fs.lstatSync(path.dirname(file), { throwIfNoEntry: false })?.isFile() === false;
  const isTaken = isInFolder && fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  if (isTaken) return textIfThere(file) === content ? "same" : "differs";
  writeFile(file, content, "wx");
  return "created";
}

/** For looking at a file that is not ours: whatever its encoding, its ASCII is right. */
export function textIfThere(file: string): string | undefined {
  if (!isFile(file)) return undefined;
  try {
    return readText(file);
  } catch {
    return readBytes(file).toString();
  }
}

/** A JSON file such as package.json or composer.json. A missing one is empty. */
export function readManifest<Manifest extends object>(file: string): Partial<Manifest> {
  try {
    return (JSON.parse(textIfThere(file) ?? "{}") as Manifest | null) ?? {};
  } catch (error) {
    throw new Failure(`${displayPath(file)} is not valid JSON: ${messageOf(error)}`);
  }
}

interface PackageJson {
  type: string;
  jest: unknown;
  scripts: Record<string, string>;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

export const readPackageJson = (folder: string): Partial<PackageJson> =>
  readManifest<PackageJson>(path.resolve(folder, "package.json"));
