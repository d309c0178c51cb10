import { AsyncLocalStorage } from "node:async_hooks";
import type { ScenarioContext } from "../context/types";
import { Failure } from "../errors/failure";

/** Scenarios may run at once, so a variable would not do. */
export const currentContext = new AsyncLocalStorage<ScenarioContext>();

export function scenarioContext(): ScenarioContext {
  const context = currentContext.getStore();
  if (context) return context;
  throw new Failure(
    "scenarioContext() works only while one of your steps, or a Before or After hook, is running.",
  );
}
