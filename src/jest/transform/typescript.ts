import type { SyncTransformer, TransformedSource, TransformOptions } from "@jest/transform";
import { hashOf } from "../../util/hash";
import { lazy, memoize } from "../../util/memoize";
import { babelCompiles, unconfiguredBabel } from "./babel";
import { toCommonJs } from "./commonjs";
import { declarationsDigest, emitsMetadata, mayNeedTypes, needsTypes } from "./imported-types";
import { hasInterop, withoutInterop } from "./interop";
import { transformer as javascript } from "./javascript";
import { tsJestFor } from "./ts-jest";
import { nearestTsconfig, type Tsconfig } from "./tsconfig";

const versions = lazy(() =>
  ["../../..", "ts-jest", "typescript"].map(
    (name) => (require(`${name}/package.json`) as { version: string }).version,
  ),
);

const tsconfigs = new WeakMap<object, Tsconfig>();
const tsconfigOf = ({ config }: TransformOptions): Tsconfig =>
  memoize(tsconfigs, config, () => nearestTsconfig(config.rootDir));

/**
 * Without the preset, a project's Babel compiles its TypeScript, with plugins that it may rely on.
 */
function isForBabel(source: string, file: string, options: TransformOptions): boolean {
  return babelCompiles(file, options) && !emitsMetadata(source, tsconfigOf(options));
}

function compile(source: string, file: string, options: TransformOptions): TransformedSource {
  const tsconfig = tsconfigOf(options);
  const types = needsTypes(source, file, tsconfig)
    ? declarationsDigest(tsconfig, options)
    : undefined;
  return tsJestFor(tsconfig, options)(source, file, options, types);
}

function withTsJest(source: string, file: string, options: TransformOptions): TransformedSource {
  if (options.supportsStaticESM) return compile(source, file, options);
  // TypeScript would leave these as they are in CommonJS, so Babel finishes the job.
  if (source.includes("import.meta") || file.endsWith(".mts")) {
    const { code } = compile(source, file, { ...options, supportsStaticESM: true });
    return toCommonJs(unconfiguredBabel().process(code, file, options), file, options);
  }
  const { code } = compile(source, file, options);
  return { code: hasInterop(tsconfigOf(options)) ? code : withoutInterop(code, source) };
}

/** The cache key is ours, so that a warm run never loads the compiler. */
export const transformer: SyncTransformer = {
  getCacheKey(source, file, options) {
    const tsconfig = tsconfigOf(options);
    return hashOf(
      versions(),
      tsconfig.texts,
      file,
      source,
      options.supportsStaticESM,
      options.instrument,
      mayNeedTypes(source, tsconfig) && declarationsDigest(tsconfig, options),
      isForBabel(source, file, options) && javascript.getCacheKey(source, file, options),
    );
  },
  process(source, file, given) {
    // Jest instruments what comes back.
    const options = { ...given, instrument: false };
    if (!isForBabel(source, file, options)) return withTsJest(source, file, options);
    try {
      return javascript.process(source, file, options);
    } catch {
      // Babel refuses some TypeScript, such as decorators that it has no plugin for.
      return withTsJest(source, file, options);
    }
  },
};
