// The `runtime` that the runner gives to sandboxes with features, an app or mocks.
//
// Upstream: the constructor in packages/jest-runtime/src/index.ts, and
// jest-transform/src/ScriptTransformer.ts. Read in 29.7.0, 30.0.0, 30.4.2 and 30.5.2.
import type { ScriptTransformer } from "@jest/transform";
import type JestRuntime from "jest-runtime";
import { withoutDynamicImports } from "../transform/dynamic-imports";
import { mustBeCommonJs, needsCompiling } from "../transform/es-packages";
import { jestRuntime } from "./installed-jest";

function includeEsPackages(transformer: ScriptTransformer): void {
  const asConfigured = transformer.shouldTransform.bind(transformer);
  transformer.shouldTransform = (file) => asConfigured(file) || needsCompiling(file);
}

function replaceDynamicImports(transformer: ScriptTransformer): void {
  const asConfigured = transformer.transform.bind(transformer);
  transformer.transform = (file, ...rest) => {
    const result = asConfigured(file, ...rest);
    return mustBeCommonJs(file) ? { ...result, code: withoutDynamicImports(result.code) } : result;
  };
}

/** Jest's own, which also loads packages that are ES modules only or that call `import()`. */
export default class Runtime extends jestRuntime() {
  constructor(...args: ConstructorParameters<typeof JestRuntime>) {
    const [, , , transformer] = args;
    includeEsPackages(transformer);
    replaceDynamicImports(transformer);
    super(...args);
  }
}
