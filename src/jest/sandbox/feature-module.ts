// What a transformed .feature file calls. It runs in the sandbox, as the user's step files must.
import * as jestGlobals from "@jest/globals";
import { loadOutside } from "../../sandbox";

type Load = (file: string) => unknown;

const { requireStepFiles, importStepFiles } = loadOutside<typeof import("../worker/step-files")>(
  "./jest/worker/step-files",
);

function defineTests(file: string): void {
  const { openFeature } = loadOutside<typeof import("../worker/open-feature")>(
    "./jest/worker/open-feature",
  );
  const { defineFeatureTests } = loadOutside<typeof import("../worker/feature-tests")>(
    "./jest/worker/feature-tests",
  );
  defineFeatureTests(openFeature(file, globalThis), globalThis, jestGlobals);
}

export function defineFeature(file: string, load: Load): void {
  requireStepFiles(globalThis, load);
  defineTests(file);
}

/** The same, where Jest runs real ES modules. */
export async function defineFeatureAsModule(file: string, load: Load): Promise<void> {
  await importStepFiles(globalThis, load);
  defineTests(file);
}
