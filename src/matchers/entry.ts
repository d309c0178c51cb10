import { keepingMatchers } from "../sandbox";
import { registerMatchers, type Extendable } from "./register";
import "./types";

const standaloneExpect = (): Extendable =>
  keepingMatchers(() => (require("expect") as typeof import("expect")).expect);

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
