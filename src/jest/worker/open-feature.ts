import { isDefined } from "../../dsl/is-defined";
import { Failure } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { readFeature, type Feature } from "../../gherkin/feature";
import { refuseMistakes } from "../../gherkin/mistakes";
import { Host } from "../internals/host";
import { selectScenarios, withoutHelpers } from "../selection";
import { failureToRead } from "./explainer";
import { suiteOf, type JestSuite } from "./suites";

function refuseFocus(feature: Feature, { settings, dialect }: JestSuite): void {
  const [focused] = selectScenarios(feature, settings, dialect).focused;
  if (!focused) return;
  throw new Failure(
    `The scenario at ${displayPath(feature.file)}:${focused.line} is tagged @only, which would leave the file's other scenarios out of a CI run. Remove the tag.`,
  );
}

/** Reads a feature file, and throws if it cannot run as it is meant to. */
export function openFeature(file: string, sandbox: typeof globalThis): Feature {
  const suite = suiteOf(sandbox);
  const { settings, registry } = suite;
  try {
    const written = readFeature(file, settings.rootDir);
    refuseMistakes(written, (text) => isDefined(registry.definitions, text), settings.tags);
    const feature = withoutHelpers(written, suite);
    if (Host.current?.globalConfig.ci) refuseFocus(feature, suite);
    return feature;
  } catch (error) {
    throw failureToRead(error, file, suite);
  }
}
