import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { SyncTransformer, TransformOptions } from "@jest/transform";
import { lazy, memoize } from "../../util/memoize";
import { hashOf } from "../hash";
import { babelFor } from "./javascript";

/**
 * Complaints about a tsconfig.json that was written for another version of TypeScript. Syntax
 * errors still stop a file.
 */
const CONFIG_DIAGNOSTICS = [
  ...Array.from({ length: 2000 }, (_, index) => 5000 + index),
  18002,
  18003,
  151001,
  151002,
];

function createTsJest(hasConfig: boolean): SyncTransformer {
  const { TsJestTransformer } = require("ts-jest") as typeof import("ts-jest");
  return new TsJestTransformer({
    // The user's own TypeScript may be missing, or version 7, which has no API for ts-jest.
    compiler: require.resolve("typescript"),
    useESM: true,
    diagnostics: { ignoreCodes: CONFIG_DIAGNOSTICS, pretty: false },
    tsconfig: {
      // ts-jest would fall back to ES2015, whose helpers clutter stack traces.
      ...(!hasConfig && { target: "es2022" }),
      isolatedModules: true,
      module: "esnext",
      moduleResolution: "bundler",
      verbatimModuleSyntax: false,
      esModuleInterop: true,
      sourceMap: true,
      inlineSourceMap: false,
    },
  }) as SyncTransformer;
}

/** The text of a tsconfig file and of those that it extends. */
function configTexts(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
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

function nearestConfig(folder: string): string[] {
  const texts = configTexts(path.join(folder, "tsconfig.json"));
  return texts.length > 0 || path.dirname(folder) === folder
    ? texts
    : nearestConfig(path.dirname(folder));
}

const versions = lazy(() =>
  ["../../..", "ts-jest", "typescript"].map(
    (name) => (require(`${name}/package.json`) as { version: string }).version,
  ),
);
const configs = new WeakMap<object, string[]>();
const configOf = ({ config }: TransformOptions): string[] =>
  memoize(configs, config, () => nearestConfig(config.rootDir));

const instances = new Map<boolean, SyncTransformer>();

function tsJest(options: TransformOptions): SyncTransformer {
  const hasConfig = configOf(options).length > 0;
  return memoize(instances, hasConfig, () => createTsJest(hasConfig));
}

/**
 * ts-jest, transpiling only. The cache key is ours, so that a warm run never loads the compiler.
 */
export const transformer: SyncTransformer = {
  getCacheKey: (source, file, options) =>
    hashOf(
      versions(),
      configOf(options),
      file,
      source,
      options.supportsStaticESM,
      options.instrument,
    ),
  process(source, file, options) {
    // TypeScript would leave these as they are in CommonJS, so Babel finishes the job.
    const needsBabel =
      !options.supportsStaticESM && (source.includes("import.meta") || file.endsWith(".mts"));
    if (!needsBabel) return tsJest(options).process(source, file, options);
    const { code } = tsJest(options).process(source, file, { ...options, supportsStaticESM: true });
    return babelFor(options, true).process(code, file, { ...options, instrument: false });
  },
};
