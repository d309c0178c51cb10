import { readFeature, type Feature } from "../gherkin/feature";
import type { Suite } from "../suite/suite";
import { memoize } from "../util/memoize";

const read = new WeakMap<Suite, Map<string, Feature>>();

/** A feature file that a step needs, read once for each suite. */
export function featureAt(file: string, suite: Suite): Feature {
  const features = memoize(read, suite, () => new Map());
  return memoize(features, file, () => readFeature(file, suite.settings.rootDir));
}
