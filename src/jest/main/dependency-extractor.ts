// Tells Jest that feature files depend on step files, so that `--watch` and `--findRelatedTests`
// rerun them. An extractor is not given the config, so step files are known by what they call.
import fs from "node:fs";
import path from "node:path";
import { memoize } from "../../util/memoize";

/** Set in the main process, and inherited by the workers that read files. */
const IS_NEEDED = "BEHAT_API_JEST_RELATED";
const RELATED_FLAGS = /^(-o|--(watch|only-?changed|changed|last-?commit|find-?related-?tests))/i;
const DEFINES_STEPS =
  /\b(Given|When|Then|Before|After|BeforeAll|AfterAll|BeforeRequest|defineMatcher)\s*\(/;

const stepFiles = new Map<string, string[]>();

/**
 * Reading a whole project takes time, so a run that asks for no related tests looks only in the
 * usual folder.
 */
function stepFilesBelow(root: string): string[] {
  return memoize(stepFiles, root, () => {
    const cwd = process.env[IS_NEEDED] ? root : path.join(root, "features/steps");
    if (!fs.existsSync(cwd)) return [];
    const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
    const files = globSync("**/*.{ts,js,mts,mjs,cts,cjs}", {
      cwd,
      absolute: true,
      ignore: ["**/node_modules", "**/vendor", "**/*.{test,spec,d}.*"],
    });
    return files.filter((file) => DEFINES_STEPS.test(fs.readFileSync(file, "utf8"))).sort();
  });
}

function packageRootOf(folder: string): string {
  if (fs.existsSync(path.join(folder, "package.json"))) return folder;
  return path.dirname(folder) === folder ? process.cwd() : packageRootOf(path.dirname(folder));
}

export function extract(
  code: string,
  file: string,
  extractImports: (code: string) => Set<string>,
): Set<string> {
  if (!file.endsWith(".feature")) return extractImports(code);
  const root = packageRootOf(path.dirname(file));
  const found = stepFilesBelow(
    file.startsWith(process.cwd() + path.sep) && root.length < process.cwd().length
      ? process.cwd()
      : root,
  );
  // In watch mode a later change must see the step files of that time.
  setTimeout(() => stepFiles.clear(), 500).unref();
  return new Set(found);
}

/** Jest keeps what was extracted until this changes. */
export function getCacheKey(): string {
  const isNeeded = process.argv.some((argument) => RELATED_FLAGS.test(argument));
  process.env[IS_NEEDED] = isNeeded ? "1" : "";
  return isNeeded ? `related\n${stepFilesBelow(process.cwd()).join("\n")}` : "usual";
}
