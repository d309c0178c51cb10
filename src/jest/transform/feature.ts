import type { SyncTransformer } from "@jest/transform";
import { hashOf } from "../../util/hash";

const FEATURE_MODULE = JSON.stringify(require.resolve("../sandbox/feature-module"));

function moduleFor(file: string, isEsm: boolean): string {
  const path = JSON.stringify(file);
  if (!isEsm) return `require(${FEATURE_MODULE}).defineFeature(${path}, (file) => require(file));`;
  return `import { defineFeatureAsModule } from ${FEATURE_MODULE}; await defineFeatureAsModule(${path}, (file) => import(file));`;
}

/**
 * The module holds nothing of the feature or its steps: both are read when it runs, so no cache can
 * hide an edit.
 */
export const transformer: SyncTransformer = {
  canInstrument: true,
  getCacheKey: (_source, file, { supportsStaticESM }) => hashOf(moduleFor(file, supportsStaticESM)),
  process: (_source, file, { supportsStaticESM }) => ({ code: moduleFor(file, supportsStaticESM) }),
};
