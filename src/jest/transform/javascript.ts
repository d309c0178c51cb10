import type { SyncTransformer, TransformedSource, TransformOptions } from "@jest/transform";
import { hashOf } from "../../util/hash";
import { lenientBabel, projectsBabel } from "./babel";
import { packageToCommonJs, toCommonJs } from "./commonjs";
import { isEsPackage } from "./es-packages";

const { version } = require("../../../package.json") as { version: string };

function keyOf(file: string, options: TransformOptions, content: string): string {
  return hashOf(version, file, options.supportsStaticESM, options.supportsDynamicImport, content);
}

function withBabel(source: string, file: string, options: TransformOptions): TransformedSource {
  if (file.endsWith(".cjs")) return lenientBabel().process(source, file, options);
  try {
    return projectsBabel().process(source, file, options);
  } catch {
    return lenientBabel().process(source, file, options);
  }
}

/** Jest's usual babel-jest. ES modules that the project's Babel leaves become CommonJS. */
export const transformer = {
  canInstrument: true,
  getCacheKey(source, file, options) {
    if (isEsPackage(file, options.config)) return keyOf(file, options, source);
    return keyOf(file, options, projectsBabel().getCacheKey(source, file, options));
  },
  process(source, file, options) {
    if (isEsPackage(file, options.config)) return packageToCommonJs(source, file, options);
    return toCommonJs(withBabel(source, file, options), file, options);
  },
  // Jest calls these for real ES modules, whose Babel config may be one too.
  getCacheKeyAsync: async (source, file, options) =>
    keyOf(file, options, await projectsBabel().getCacheKeyAsync(source, file, options)),
  processAsync: async (source, file, options) =>
    toCommonJs(await projectsBabel().processAsync(source, file, options), file, options),
} satisfies SyncTransformer;
