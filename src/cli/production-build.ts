// A TypeScript file of the tests can get into the project's production build. Without a `rootDir`,
// that moves dist/main.js to dist/src/main.js: the build succeeds, and production does not start.
import path from "node:path";
import { createFilesMatcher, parseTsconfig, type TsConfigResult } from "get-tsconfig";
import { displayPath, isFile, isInside, statsOf } from "../files/paths";

/** The config with which `src/` is compiled into another folder, if there is one. */
function buildConfigIn(folder: string): TsConfigResult | undefined {
  const names = ["tsconfig.build.json", "tsconfig.json"];
  const file = names.map((name) => path.resolve(folder, name)).find(isFile);
  if (!file || !statsOf(path.join(folder, "src"))?.isDirectory()) return undefined;
  try {
    const config = parseTsconfig(file);
    const { outDir, noEmit } = config.compilerOptions ?? {};
    return outDir && !noEmit ? { path: file, config } : undefined;
  } catch {
    // The project's own build says what is wrong with it.
    return undefined;
  }
}

/** The advice for the first of these files that would change the build, if any would. */
export function harmToBuild(folder: string, files: string[]): string | undefined {
  const build = buildConfigIn(folder);
  if (!build) return undefined;
  const { compilerOptions: { rootDir, outDir = "" } = {}, exclude } = build.config;
  const source = path.resolve(folder, rootDir ?? "src");
  const isBuilt = createFilesMatcher(build);
  const file = files
    .map((each) => path.resolve(folder, each))
    .find((each) => !isInside(source, each) && isBuilt(each));
  if (!file) return undefined;
  const output = path.posix.normalize(outDir).replace(/\/$/, "");
  const harm = rootDir
    ? 'which then fails, as it lies outside "rootDir"'
    : `which can move ${output}/main.js to ${output}/src/main.js without any error`;
  const [top = ""] = path.relative(folder, file).split(path.sep);
  const excluded = [...(exclude ?? ["node_modules"]), top].map((each) => JSON.stringify(each));
  const name = displayPath(build.path);
  return `${name} takes ${displayPath(file)} into your build, ${harm}. In ${name}, write:\n\n  "exclude": [${excluded.join(", ")}]`;
}
