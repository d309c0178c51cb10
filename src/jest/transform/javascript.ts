import path from "node:path";
import { pathToFileURL } from "node:url";
import type { SyncTransformer, TransformOptions } from "@jest/transform";
import { memoize } from "../../util/memoize";
import { hashOf } from "../hash";
import { fromJest } from "../installed-jest";

interface MetaPath {
  node: { meta: { name: string } };
  replaceWith(node: unknown): void;
}

/** CommonJS has no `import.meta`. */
function importMetaPlugin({ types }: { types: { valueToNode(value: unknown): unknown } }) {
  const MetaProperty = (meta: MetaPath, { filename }: { filename: string }): void => {
    if (meta.node.meta.name === "import")
      meta.replaceWith(
        types.valueToNode({
          url: pathToFileURL(filename).href,
          filename,
          dirname: path.dirname(filename),
        }),
      );
  };
  return { visitor: { MetaProperty } };
}

const TO_COMMONJS = ["export-namespace-from", "dynamic-import", "modules-commonjs"].map(
  (name) => `@babel/plugin-transform-${name}`,
);
const transformers = new Map<string, SyncTransformer>();

/**
 * Jest's usual babel-jest, with the user's Babel config unless `isOurOutput`, which also turns ES
 * modules into CommonJS.
 */
export function babelFor(
  { supportsStaticESM }: TransformOptions,
  isOurOutput = false,
): SyncTransformer {
  return memoize(transformers, `${supportsStaticESM} ${isOurOutput}`, () => {
    const babelJest = fromJest<{ createTransformer(options: object): SyncTransformer }>(
      "@jest/core",
      "jest-config",
      "babel-jest",
    );
    const toCommonJs = {
      sourceType: "unambiguous",
      plugins: [importMetaPlugin, ...TO_COMMONJS.map((name) => require.resolve(name))],
    };
    return babelJest.createTransformer({
      ...(!supportsStaticESM && toCommonJs),
      ...(isOurOutput && { babelrc: false, configFile: false }),
    });
  });
}

const { version } = require("../../../package.json") as { version: string };

export const transformer: SyncTransformer = {
  canInstrument: true,
  getCacheKey: (source, file, options) =>
    hashOf(
      version,
      file,
      options.supportsStaticESM,
      babelFor(options).getCacheKey?.(source, file, options),
    ),
  process: (source, file, options) => babelFor(options).process(source, file, options),
};
