// The `compiler` that ts-jest is given: our TypeScript, which can transpile with imported types.
import ts from "typescript";
import type { Sources } from "./sources";
import { transpileWithTypes } from "./transpile";

/** ts-jest passes nothing of ours on to its compiler. */
let current: Sources | undefined;

/** While `compile` runs, `transpileModule` reads the types that a file needs from these sources. */
function withTypesFrom<Result>(sources: Sources | undefined, compile: () => Result): Result {
  current = sources;
  try {
    return compile();
  } finally {
    current = undefined;
  }
}

const transpileModule: typeof ts.transpileModule = (source, options) =>
  current ? transpileWithTypes(current, source, options) : ts.transpileModule(source, options);

export = { ...ts, transpileModule, withTypesFrom };
