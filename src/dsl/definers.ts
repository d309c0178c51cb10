import { types } from "node:util";
import { Failure, userFrames } from "../errors/failure";

/** Formatting a stack is slow, so that waits until a message needs it. */
export function callSite(): () => string | undefined {
  const marker = new Error();
  return () => userFrames(marker.stack)[0];
}

export function functionFor<Work>(what: string, value: unknown): Work {
  if (typeof value !== "function") throw new Failure(`${what} needs a function to run.`);
  // Calling a generator runs none of its code, so it would always pass.
  if (types.isGeneratorFunction(value))
    throw new Failure(`${what} cannot be a generator. Use an async function.`);
  return value as Work;
}
