import type { SyncTransformer, TransformedSource, TransformOptions } from "@jest/transform";
import { hashOf } from "../../util/hash";
import { lazy, memoize } from "../../util/memoize";
import { loadTsJest } from "./load-ts-jest";
import { compiler, projectsVersion, type Tsconfig } from "./tsconfig";
import type { Sources } from "./typed/sources";

const tsJest = lazy(loadTsJest);
const typed = lazy(() => ({
  withTypesFrom: (require("./typed/compiler") as typeof import("./typed/compiler")).withTypesFrom,
  ...(require("./typed/sources") as typeof import("./typed/sources")),
}));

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

/** What Node can run, where the project leaves JSX to a bundler. */
function jsxFor({ parsed }: Tsconfig): object {
  const { JsxEmit } = compiler();
  const { jsx = JsxEmit.Preserve, jsxFactory } = parsed().options;
  if (jsx !== JsxEmit.Preserve && jsx !== JsxEmit.ReactNative) return {};
  return { jsx: jsxFactory ? "react" : "react-jsx" };
}

/** Where the project sets nothing, and the default of ts-jest or of our compiler would be wrong. */
function defaultsFor(tsconfig: Tsconfig): object {
  // ts-jest would fall back to ES2015, whose helpers clutter stack traces.
  if (tsconfig.texts.length === 0) return { target: "es2022" };
  // Before TypeScript 6 it was off. It changes the decorator metadata of `string | null`.
  const isLax = tsconfig.parsed().options.strict === undefined && projectsVersion(tsconfig) < 6;
  return isLax ? { strict: false } : {};
}

function createTransformer(tsconfig: Tsconfig): SyncTransformer {
  return new (tsJest().TsJestTransformer)({
    compiler: require.resolve("./typed/compiler"),
    useESM: true,
    diagnostics: { ignoreCodes: CONFIG_DIAGNOSTICS, pretty: false },
    tsconfig: {
      ...defaultsFor(tsconfig),
      ...jsxFor(tsconfig),
      isolatedModules: true,
      // Files that are compiled alone read these at run time.
      preserveConstEnums: true,
      noEmitOnError: false,
      module: "esnext",
      moduleResolution: "bundler",
      verbatimModuleSyntax: false,
      // interop.ts adapts the helpers to a project that has this off.
      esModuleInterop: true,
      importHelpers: false,
      noEmitHelpers: false,
      sourceMap: true,
      inlineSourceMap: false,
    },
  }) as SyncTransformer;
}

/** With `declarations`, a digest of the project's types, those that the file needs are read. */
type Compile = (
  source: string,
  file: string,
  options: TransformOptions,
  declarations?: string,
) => TransformedSource;

const instances = new Map<string, Compile>();

/** ts-jest, which checks no types. */
export function tsJestFor(tsconfig: Tsconfig, { config }: TransformOptions): Compile {
  const id = hashOf(config.id, tsconfig.texts);
  return memoize(instances, id, () => {
    const transformer = createTransformer(tsconfig);
    // ts-jest keeps one compiler for each Jest config.
    const own = { config: { ...config, id }, cacheFS: new Map<string, string>() };
    let known: { declarations: string; sources: Sources } | undefined;
    return (source, file, options, declarations) => {
      if (declarations !== undefined && known?.declarations !== declarations)
        known = { declarations, sources: new (typed().Sources)(tsconfig) };
      return typed().withTypesFrom(declarations === undefined ? undefined : known?.sources, () =>
        transformer.process(source, file, { ...options, ...own }),
      );
    };
  });
}
