import { registerMatchers, type Extendable } from "./register";
import "./types";

/**
 * All copies of the package share one table of matchers, and loading another would replace Jest's
 * own in it.
 */
function standaloneExpect(): Extendable {
  const shared = Reflect.get(globalThis, Symbol.for("$$jest-matchers-object")) as
    { matchers: object } | undefined;
  const before = { ...shared?.matchers };
  const { expect } = require("expect") as typeof import("expect");
  Object.assign(shared?.matchers ?? {}, before);
  return expect;
}

function jestsExpect(): Extendable | undefined {
  try {
    return (require("@jest/globals") as { expect: Extendable }).expect;
  } catch {
    // Outside Jest that module refuses to load.
    return (globalThis as { expect?: Extendable }).expect;
  }
}

registerMatchers(standaloneExpect());
const inJest = jestsExpect();
if (inJest) registerMatchers(inJest);
