// Each file is compiled alone, which is quick. Where a project does not set `isolatedModules`, two
// things come out right only with the types that a file imports: decorator metadata, and const
// enums that exist only in a .d.ts file.
import fs from "node:fs";
import type { TransformOptions } from "@jest/transform";
import { hashOf } from "../../util/hash";
import { lazy, memoize } from "../../util/memoize";
import { compiler, flagIn, type Tsconfig } from "./tsconfig";

const globber = lazy((): typeof import("tinyglobby") => require("tinyglobby"));

const DECORATOR = /(?:^\s*|[(,{;] ?|export )@[\w$]/m;
const ENUM_MEMBER = /\b([A-Z][\w$]*)\.[A-Z]/g;
/** All of a file that can change what another one compiles to. */
const DECLARATION =
  /\benum [\w$]+\s*\{[^}]*\}|\btype [\w$]+[^;]*|\b(?:class|interface) [\w$]+|\bexport [^;(=]*\bfrom .*/g;
/** In such a file, what an imported name stands for matters to other files too. */
const PASSES_TYPES_ON = /\btype [\w$]+ ?[=<]|\bexport (?:type )?\{/;
const DECLARATION_FILE = /\.d\.[cm]?ts$/;

const isIsolated = (tsconfig: Tsconfig): boolean =>
  tsconfig.texts.length === 0 ||
  (flagIn(tsconfig, "isolatedModules") ?? flagIn(tsconfig, "verbatimModuleSyntax") ?? false);

export function emitsMetadata(source: string, tsconfig: Tsconfig): boolean {
  return flagIn(tsconfig, "emitDecoratorMetadata") === true && DECORATOR.test(source);
}

/** Decided without the compiler, for the cache key. */
export function mayNeedTypes(source: string, tsconfig: Tsconfig): boolean {
  if (isIsolated(tsconfig)) return false;
  return emitsMetadata(source, tsconfig) || source.search(ENUM_MEMBER) >= 0;
}

function declarationFilesOf(source: string, file: string, tsconfig: Tsconfig): string[] {
  const { preProcessFile, resolveModuleName, sys } = compiler();
  const { options, fileNames } = tsconfig.parsed();
  const imported = preProcessFile(source).importedFiles.map(
    ({ fileName }) =>
      resolveModuleName(fileName, file, options, sys).resolvedModule?.resolvedFileName ?? "",
  );
  return [...fileNames, ...imported].filter((name) => DECLARATION_FILE.test(name));
}

function usesAmbientEnum(source: string, file: string, tsconfig: Tsconfig): boolean {
  const names = new Set(Array.from(source.matchAll(ENUM_MEMBER), ([, name]) => name));
  return declarationFilesOf(source, file, tsconfig).some((declarations) => {
    const enums =
      compiler()
        .sys.readFile(declarations)
        ?.matchAll(/\bconst enum ([\w$]+)/g) ?? [];
    return [...enums].some(([, name]) => names.has(name));
  });
}

export function needsTypes(source: string, file: string, tsconfig: Tsconfig): boolean {
  if (!mayNeedTypes(source, tsconfig)) return false;
  if (flagIn(tsconfig, "isolatedModules") === false || emitsMetadata(source, tsconfig)) return true;
  return usesAmbientEnum(source, file, tsconfig);
}

const fileDigests = new Map<string, { changedAt: number; digest: string }>();

function digestOf(file: string): string {
  const changedAt = fs.statSync(file).ctimeMs;
  let known = fileDigests.get(file);
  if (known?.changedAt !== changedAt) {
    const text = fs.readFileSync(file, "utf8");
    const declarations = text.match(DECLARATION);
    const imports = PASSES_TYPES_ON.test(text) && text.match(/^import [^"']*["'].*/gm);
    known = {
      changedAt,
      digest: declarations || imports ? hashOf(file, declarations, imports) : "",
    };
    fileDigests.set(file, known);
  }
  return known.digest;
}

const projectDigests = new WeakMap<object, string>();

/** Changes when a type of the project does. Jest has one `cacheFS` for each test file that runs. */
export function declarationsDigest({ folder }: Tsconfig, { cacheFS }: TransformOptions): string {
  return memoize(projectDigests, cacheFS, () => {
    const where = { cwd: folder, absolute: true, ignore: ["**/node_modules"] };
    const files = globber().globSync("**/*.{ts,mts,cts,tsx}", where);
    return hashOf(files.sort().map(digestOf).join(""));
  });
}
