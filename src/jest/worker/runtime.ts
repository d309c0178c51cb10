// The `runtime` that the runner gives to sandboxes with features, an app or mocks.
import type { ScriptTransformer } from "@jest/transform";
import type JestRuntime from "jest-runtime";
import { fromJest } from "../installed-jest";
import { needsCompiling } from "../transform/es-packages";

const Base = fromJest<{ default: typeof JestRuntime }>(
  "@jest/core",
  "jest-runner",
  "jest-runtime",
).default;

function includeEsPackages(transformer: ScriptTransformer): void {
  const asConfigured = transformer.shouldTransform.bind(transformer);
  transformer.shouldTransform = (file) => asConfigured(file) || needsCompiling(file);
}

/** Jest's own, which also compiles the packages that are ES modules only, such as Nest 12. */
export default class Runtime extends Base {
  constructor(...args: ConstructorParameters<typeof JestRuntime>) {
    const [, , , transformer] = args;
    includeEsPackages(transformer);
    super(...args);
  }
}
