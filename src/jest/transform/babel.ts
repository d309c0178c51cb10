import fs from "node:fs";
import path from "node:path";
import type * as Babel from "@babel/core";
import type { SyncTransformer, TransformOptions } from "@jest/transform";
import { lazy, memoize } from "../../util/memoize";
import { babelJest, jestsBabel } from "../internals/installed-jest";

type BabelJest = Required<SyncTransformer>;

const CONFIG_FILE = /^(?:babel\.config\.|\.babelrc)/;

function transformerWith(options: Babel.TransformOptions): () => BabelJest {
  return lazy(() => babelJest().createTransformer(options));
}

/** Exactly what Jest runs without the preset. */
export const projectsBabel = transformerWith({});
/** The same for code that is not strict, as a script need not be. */
export const lenientBabel = transformerWith({ sourceType: "unambiguous" });
export const unconfiguredBabel = transformerWith({ babelrc: false, configFile: false });

const configuredFolders = new Map<string, boolean>();

function hasConfigIn(folder: string): boolean {
  return memoize(configuredFolders, folder, () => {
    const names = fs.readdirSync(folder);
    const manifest = names.includes("package.json")
      ? fs.readFileSync(path.join(folder, "package.json"), "utf8")
      : "";
    if (names.some((name) => CONFIG_FILE.test(name)) || /"babel"\s*:\s*\{/.test(manifest))
      return true;
    return !manifest && path.dirname(folder) !== folder && hasConfigIn(path.dirname(folder));
  });
}

/** Whether the project's Babel is set up for this TypeScript file. Without a config, none loads. */
export function babelCompiles(filename: string, { config }: TransformOptions): boolean {
  if (!hasConfigIn(config.rootDir) && !hasConfigIn(path.dirname(filename))) return false;
  const { loadOptions, loadOptionsSync = loadOptions } = jestsBabel();
  const place = { cwd: config.cwd, root: config.rootDir, filename };
  try {
    const loaded = loadOptionsSync({ ...place, caller: { name: "babel-jest" } });
    const { plugins = [] } = (loaded ?? {}) as { plugins?: { key?: string }[] };
    return plugins.some(({ key }) => key === "transform-typescript");
  } catch {
    // A config that Jest cannot load has compiled no test.
    return false;
  }
}
