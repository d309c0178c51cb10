import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type ts from "typescript";
import { isFile } from "../../files/paths";
import { lazy } from "../../util/memoize";

/** Ours: the project's own may be missing, or version 7, which has no API. */
export const compiler = lazy((): typeof ts => require("typescript"));

/** A project's tsconfig.json. Only `parsed` loads the compiler, which a warm run must not. */
export interface Tsconfig {
  folder: string;
  /** Its own, and then those of the files that it extends. Empty if there is none. */
  texts: string[];
  parsed(): Pick<ts.ParsedCommandLine, "options" | "fileNames">;
}

/** The text of a tsconfig file and of those that it extends. */
function configTexts(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || !isFile(file)) return [];
  seen.add(file);
  const text = fs.readFileSync(file, "utf8");
  const parents =
    /"extends"\s*:\s*(\[[^\]]*\]|"[^"]*")/.exec(text)?.[1]?.match(/[^"[\],\s][^"]*/g) ?? [];
  const candidates = parents.flatMap((name) => {
    const folders = name.startsWith(".")
      ? [path.dirname(file)]
      : (createRequire(file).resolve.paths(name) ?? []);
    return folders.flatMap((folder) =>
      ["", ".json", "/tsconfig.json"].map((ending) => path.resolve(folder, name + ending)),
    );
  });
  return [text, ...candidates.flatMap((candidate) => configTexts(candidate, seen))];
}

function parse(folder: string): ts.ParsedCommandLine {
  const { readConfigFile, parseJsonConfigFileContent, sys } = compiler();
  const file = path.join(folder, "tsconfig.json").replaceAll(path.sep, "/");
  const { config = {} } = readConfigFile(file, sys.readFile);
  return parseJsonConfigFileContent(config, sys, path.dirname(file), undefined, file);
}

export function nearestTsconfig(folder: string): Tsconfig {
  const texts = configTexts(path.join(folder, "tsconfig.json"));
  if (texts.length > 0) return { folder, texts, parsed: lazy(() => parse(folder)) };
  if (path.dirname(folder) !== folder) return nearestTsconfig(path.dirname(folder));
  return { folder, texts, parsed: () => ({ options: {}, fileNames: [] }) };
}

/** A switch among the compiler options, read without the compiler. */
export function flagIn({ texts }: Tsconfig, name: keyof ts.CompilerOptions): boolean | undefined {
  const code = texts.join("\n").replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, "$1");
  const value = new RegExp(`"${name}"\\s*:\\s*(true|false)`).exec(code)?.[1];
  return value === undefined ? undefined : value === "true";
}

/** The major version of the TypeScript that the project is written for. */
export function projectsVersion({ folder }: Tsconfig): number {
  try {
    const manifest = createRequire(path.join(folder, "tsconfig.json"))("typescript/package.json");
    return parseInt((manifest as { version: string }).version);
  } catch {
    return parseInt(compiler().version);
  }
}
