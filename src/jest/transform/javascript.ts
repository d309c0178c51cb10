import type { SyncTransformer, TransformedSource, TransformOptions } from "@jest/transform";
import { hashOf } from "../hash";
import { lenientBabel, projectsBabel } from "./babel";
import { toCommonJs } from "./commonjs";

const { version } = require("../../../package.json") as { version: string };

function keyOf(file: string, options: TransformOptions, babelKey: string): string {
  return hashOf(version, file, options.supportsStaticESM, options.supportsDynamicImport, babelKey);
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
  getCacheKey: (source, file, options) =>
    keyOf(file, options, projectsBabel().getCacheKey(source, file, options)),
  process: (source, file, options) => toCommonJs(withBabel(source, file, options), file, options),
  // Jest calls these for real ES modules, whose Babel config may be one too.
  getCacheKeyAsync: async (source, file, options) =>
    keyOf(file, options, await projectsBabel().getCacheKeyAsync(source, file, options)),
  processAsync: async (source, file, options) =>
    toCommonJs(await projectsBabel().processAsync(source, file, options), file, options),
} satisfies SyncTransformer;
