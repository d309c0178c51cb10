import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import type * as Babel from "@babel/core";
import type { TransformedSource, TransformOptions } from "@jest/transform";
import { lazy } from "../../util/memoize";

/** Our own Babel: the project's may be of a version that these plugins refuse. */
const babel = lazy((): typeof Babel => require("@babel/core"));
const plugin = (name: string): string => require.resolve(`@babel/plugin-transform-${name}`);

/** CommonJS has no `import.meta`. */
function importMeta({ types }: typeof Babel): Babel.PluginObj {
  return {
    visitor: {
      MetaProperty(meta, { filename = "" }) {
        if (meta.node.meta.name !== "import") return;
        const url = pathToFileURL(filename).href;
        meta.replaceWith(types.valueToNode({ url, filename, dirname: path.dirname(filename) }));
      },
    },
  };
}

/** Babel puts `require` calls first, and would so undo Jest's hoisting of `jest.mock`. */
function keepMocksFirst({ types }: typeof Babel): Babel.PluginObj {
  const BEFORE_REQUIRES = 4;
  const callsJest = (node: Babel.types.Node): boolean => {
    if (types.isExpressionStatement(node)) return callsJest(node.expression);
    if (types.isCallExpression(node)) return callsJest(node.callee);
    if (types.isMemberExpression(node)) return callsJest(node.object);
    return types.isIdentifier(node) && node.name.startsWith("_getJestObj");
  };
  return {
    visitor: {
      Program({ node: { body } }) {
        const firstImport = body.findIndex((node) => "source" in node && node.source);
        const lastMock = body.slice(0, Math.max(firstImport, 0)).findLastIndex(callsJest);
        for (const node of body.slice(0, lastMock + 1))
          Object.assign(node, { _blockHoist: BEFORE_REQUIRES });
      },
    },
  };
}

function runsAsCommonJs(code: string, { supportsDynamicImport }: TransformOptions): boolean {
  if (!/\b(?:import|export)\b/.test(code)) return true;
  if (!supportsDynamicImport && /\bimport\s*\(/.test(code)) return false;
  try {
    new vm.Script(`(function () {${code.replace(/^#!/, "//")}\n})`);
    return true;
  } catch {
    return false;
  }
}

function convert(source: string, filename: string, more: Babel.TransformOptions) {
  const { code, map } = babel().transformSync(source, {
    filename,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    sourceType: "unambiguous",
    compact: false,
    plugins: [
      importMeta,
      keepMocksFirst,
      ...["export-namespace-from", "dynamic-import", "modules-commonjs"].map(plugin),
    ],
    ...more,
  }) as Babel.BabelFileResult;
  return { code: code ?? "", map };
}

/** Turns what babel-jest has left of ES modules into CommonJS. Other code stays as it is. */
export function toCommonJs(
  transformed: TransformedSource,
  filename: string,
  options: TransformOptions,
): TransformedSource {
  if (options.supportsStaticESM || runsAsCommonJs(transformed.code, options)) return transformed;
  return convert(transformed.code, filename, { sourceMaps: "both" });
}

/** A package can have hundreds of files, so each gets one pass and no source map. */
export function packageToCommonJs(
  source: string,
  filename: string,
  options: TransformOptions,
): TransformedSource {
  if (runsAsCommonJs(source, options)) return { code: source };
  return convert(source, filename, {
    retainLines: true,
    comments: false,
    inputSourceMap: false as never,
  });
}
