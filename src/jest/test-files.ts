import fs from "node:fs";
import path from "node:path";
import type { TestContext } from "@jest/test-result";
import { isInside } from "../files/paths";
import { readText } from "../files/read";
import { testFilesOf } from "./internals/installed-jest";

export const isFeature = (file: string): boolean => file.endsWith(".feature");

/** A quick test, which spares parsing most files. */
export function mentionsHelper(file: string): boolean {
  try {
    return readText(file).includes("@helper");
  } catch {
    // The file fails by itself, and says why.
    return false;
  }
}

/** Composer's packages come with feature files and tests of their own. */
export function isVendored(file: string, rootDir: string): boolean {
  return (
    isInside(path.join(rootDir, "vendor"), file) &&
    fs.existsSync(path.join(rootDir, "composer.json"))
  );
}

/** The test files of a whole project, whatever this run selects. */
export function allTestFiles(context: TestContext): string[] {
  return testFilesOf(context).filter((file) => !isVendored(file, context.config.rootDir));
}
