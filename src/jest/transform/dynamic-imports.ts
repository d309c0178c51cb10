// Without --experimental-vm-modules, `import()` throws in Jest's sandbox. CommonJS packages such as
// @fastify/autoload and the AWS SDK call it. They can be megabytes long and need not be strict
// code, so the keyword is replaced in place, and not by Babel.
import { lazy } from "../../util/memoize";

const lexer = lazy(() => {
  const library = require("es-module-lexer") as typeof import("es-module-lexer");
  library.initSync();
  return library;
});

/** As long as the keyword, so that no line or column moves. */
const NAME = "$mport";

/** It goes last, which leaves "use strict" first. */
const DEFINITION = `
;async function ${NAME}(specifier) {
  await undefined;
  const loaded = require(String(specifier));
  return loaded?.__esModule ? loaded : { ...loaded, default: loaded };
}`;

function startsOfCalls(code: string): number[] {
  if (!/\bimport\s*\(/.test(code)) return [];
  const { parse, ImportType } = lexer();
  try {
    const [imports] = parse(code);
    return imports.filter(({ t: type }) => type === ImportType.Dynamic).map(({ ss }) => ss);
  } catch {
    // If it is no JavaScript, Jest says so.
    return [];
  }
}

/** CommonJS code in which each `import()` goes through `require`. */
export function withoutDynamicImports(code: string): string {
  const starts = startsOfCalls(code).sort((a, b) => a - b);
  if (starts.length === 0) return code;
  const ends = [0, ...starts.map((start) => start + NAME.length)];
  return ends.map((from, index) => code.slice(from, starts[index])).join(NAME) + DEFINITION;
}
