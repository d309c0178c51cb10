import type { Api } from "./client/types";
import type { Dsl } from "./dsl/types";
import "./matchers/types";
import type { Options } from "./options/types";
import { currentSuite, loadOutside } from "./sandbox";

export type { Api, ApiResponse, RequestOptions, Schemas } from "./client/types";
export type { ScenarioContext, State, Table } from "./context/types";
export type { Options } from "./options/types";

function forward<Name extends keyof Dsl>(name: Name): Dsl[Name] {
  return ((...args: unknown[]) =>
    Reflect.apply(currentSuite().registry.dsl[name], undefined, args) as void) as Dsl[Name];
}

/** Defines a step. The keyword in the feature file plays no part in matching. */
export const Given = forward("Given");
/** Defines a step. The keyword in the feature file plays no part in matching. */
export const When = forward("When");
/** Defines a step. The keyword in the feature file plays no part in matching. */
export const Then = forward("Then");

/** Runs before each scenario. */
export const Before = forward("Before");
/** Runs after each scenario, also after a failure, latest first. */
export const After = forward("After");
/** Runs once before the scenarios of each feature file. */
export const BeforeAll = forward("BeforeAll");
/** Runs once after the scenarios of each feature file. */
export const AfterAll = forward("AfterAll");
/** Runs just before each request of a scenario leaves, for signing and custom authentication. */
export const BeforeRequest = forward("BeforeRequest");

/** Adds `@name(argument)` to the contains steps and `toContainJson`. */
export const defineMatcher = forward("defineMatcher");

/**
 * The client that steps use. The configured options are its defaults, and `headers` adds to theirs.
 */
export function createApi(options: Options = {}): Api {
  return loadOutside<typeof import("./client/api")>("./client/api").standaloneApi(
    currentSuite(),
    options,
  );
}
