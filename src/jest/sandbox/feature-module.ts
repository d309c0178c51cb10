// What a transformed .feature file calls. It runs in the sandbox, as the user's step files must.
import * as jestGlobals from "@jest/globals";
import { loadOutside } from "../../sandbox";

type Load = (file: string) => unknown;

const { stepFilesOf, explainLoadFailure } = loadOutside<typeof import("../worker/step-files")>(
  "./jest/worker/step-files",
);

function defineTests(file: string): void {
  loadOutside<typeof import("../worker/feature-tests")>(
    "./jest/worker/feature-tests",
  ).defineFeatureTests(file, globalThis, jestGlobals);
}

export function defineFeature(file: string, load: Load): void {
  for (const stepFile of stepFilesOf(globalThis)) {
    try {
      load(stepFile);
    } catch (error) {
      throw explainLoadFailure(error, stepFile);
    }
  }
  defineTests(file);
}

/** The same, where Jest runs real ES modules. */
export async function defineFeatureAsModule(file: string, load: Load): Promise<void> {
  for (const stepFile of stepFilesOf(globalThis)) await load(stepFile);
  defineTests(file);
}
