import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import type { Config } from "@jest/types";
import { memoize } from "../../util/memoize";

/** Under `--experimental-vm-modules`, Jest loads such packages as they are. */
const HAS_REAL_MODULES = "SourceTextModule" in vm;

const moduleFolders = new Map<string, boolean>();

function isModuleFolder(folder: string): boolean {
  return memoize(moduleFolders, folder, () => {
    const manifest = path.join(folder, "package.json");
    if (fs.existsSync(manifest))
      return /"type"\s*:\s*"module"/.test(fs.readFileSync(manifest, "utf8"));
    return path.basename(folder) !== "node_modules" && isModuleFolder(path.dirname(folder));
  });
}

/** Whether the file is part of a package, and Jest runs only CommonJS. */
export function mustBeCommonJs(file: string): boolean {
  return !HAS_REAL_MODULES && file.includes(`${path.sep}node_modules${path.sep}`);
}

/** Whether the file is an ES module of a package, which Jest could not load uncompiled. */
export function needsCompiling(file: string): boolean {
  if (!mustBeCommonJs(file)) return false;
  return file.endsWith(".mjs") || (file.endsWith(".js") && isModuleFolder(path.dirname(file)));
}

/** Whether it is compiled only for that reason, and not because the project's config asks. */
export function isEsPackage(file: string, config: Config.ProjectConfig): boolean {
  const isIgnored = (pattern: string): boolean => new RegExp(pattern).test(file);
  return needsCompiling(file) && config.transformIgnorePatterns.some(isIgnored);
}
