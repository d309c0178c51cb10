import { expect as standalone } from "expect";
import { registerMatchers, type Extendable } from "./register";
import "./types";

function jestsExpect(): Extendable | undefined {
  try {
    return (require("@jest/globals") as { expect: Extendable }).expect;
  } catch {
    // Outside Jest that module refuses to load.
    return (globalThis as { expect?: Extendable }).expect;
  }
}

registerMatchers(standalone);
const inJest = jestsExpect();
if (inJest) registerMatchers(inJest);
