import type { Api } from "./client/types";
import type { ScenarioContext } from "./context/types";
import type { Dsl } from "./dsl/types";
import type { Database, DefineTable } from "./services/database/types";
import type { Mail } from "./services/mail/types";
import type { Mock } from "./services/mocks/types";
import "./matchers/types";
import type { Options } from "./services";
import { currentSuite, loadOutside } from "./sandbox";

export type { Api, ApiResponse, RequestOptions, Schemas } from "./client/types";
export type { App, ScenarioContext, State, Table } from "./context/types";
export type { ParameterTypes } from "./dsl/types";
export type { AppContext } from "./services/app/types";
export type { Database, DatabaseRow } from "./services/database/types";
export type { Email, Mail } from "./services/mail/types";
export type { Mock, MockCall, MockResponse } from "./services/mocks/types";
export type { Options } from "./services";

function forward<Name extends keyof Dsl>(name: Name): Dsl[Name] {
  return ((...args: unknown[]) =>
    Reflect.apply(currentSuite().registry.dsl[name], undefined, args) as void) as Dsl[Name];
}

/**
 * Defines a step. The keyword in the feature file plays no part in matching.
 * @example
 * Given("a book called :title", async ({ api }, title) => {
 *   await api.post("/books", { json: { title } });
 * });
 */
export const Given = forward("Given");
/**
 * Defines a step. The keyword in the feature file plays no part in matching.
 * @example
 * When("I search for {string}", async ({ request }, q) => {
 *   await request.send("GET", "/books", { query: { q } });
 * });
 */
export const When = forward("When");
/**
 * Defines a step. The keyword in the feature file plays no part in matching.
 * @example
 * Then("there are {int} book(s)", ({ response }, count) => {
 *   expect(response.json()).toHaveLength(count);
 * });
 */
export const Then = forward("Then");

/**
 * Runs before each scenario, or each one that a tag expression selects.
 * @example Before("@admin", ({ request }) => request.setHeader("X-Role", "admin"));
 */
export const Before = forward("Before");
/** Runs after each scenario, also after a failure, latest first. */
export const After = forward("After");
/** Runs before each step of a scenario, but not those that other steps run. */
export const BeforeStep = forward("BeforeStep");
/** Runs after each of those steps, also after a failure, latest first. */
export const AfterStep = forward("AfterStep");
/** Runs once before the scenarios of each feature file. */
export const BeforeAll = forward("BeforeAll");
/** Runs once after the scenarios of each feature file. */
export const AfterAll = forward("AfterAll");
/**
 * Runs just before each request of a scenario leaves, for signing and custom authentication.
 * @example BeforeRequest(({ request }) => request.setHeader("X-Signature", sign(request.body)));
 */
export const BeforeRequest = forward("BeforeRequest");

/**
 * Adds a matcher function to the contains steps and `toContainJson`.
 * @example
 * // { "title": "@startsWith(Flat)" }
 * defineMatcher("startsWith", (actual, prefix) => String(actual).startsWith(prefix));
 */
export const defineMatcher = forward("defineMatcher");

/**
 * Rewrites what matches in every argument, cell and doc string, before templates are rendered.
 * @example defineTransform(/%\{(\w+)\}/, ({ variables }, name) => variables.get<string>(name));
 */
export const defineTransform = forward("defineTransform");
/**
 * Adds `{name}` to Cucumber expressions. Declare its value's type in `ParameterTypes`.
 * @example
 * defineParameterType({ name: "day", regexp: /[\d-]{10}/, transformer: (t) => new Date(t) });
 */
export const defineParameterType = forward("defineParameterType");

/**
 * Gives a table another name in steps, and turns each written row into the stored one.
 *
 * @example
 * defineTable("Users", { table: "app_user" }, async ({ password = "secret", ...row }) => ({
 *   ...row,
 *   hash: await bcrypt.hash(password, 4),
 * }));
 */
export const defineTable: DefineTable = (name: string, ...rest: unknown[]) =>
  loadOutside<typeof import("./services/database/code")>("./services/database/code").defineTable(
    currentSuite(),
    name,
    ...rest,
  );

/** The context of the step or hook that is running, for code that is not handed it. */
export function scenarioContext(): ScenarioContext {
  return loadOutside<typeof import("./runtime/current-context")>(
    "./runtime/current-context",
  ).scenarioContext();
}

/** One of the `mocks` option's, for your own steps and plain tests. */
export function mock(name: string): Mock {
  const { userMock } = loadOutside<typeof import("./services/mocks/user-mock")>(
    "./services/mocks/user-mock",
  );
  return userMock(currentSuite(), name);
}

/**
 * The emails that the API has sent during this scenario or test. It needs the `mail` option.
 * @example expect((await mail().received()).map(({ to }) => to)).toEqual([["ada@example.test"]]);
 */
export function mail(): Mail {
  const path = "./services/mail/user-mail";
  return loadOutside<typeof import("./services/mail/user-mail")>(path).userMail(currentSuite());
}

/**
 * Signs claims with the key of the `tokens` option, for your own steps and plain tests. They go on
 * top of `tokens.claims`, `iat` and `exp`, and `null` leaves one out.
 * @example const headers = { Authorization: `Bearer ${await signToken({ sub: "ada" })}` };
 */
export function signToken(claims: Record<string, unknown> = {}): Promise<string> {
  const path = "./services/tokens/sign-token";
  const loaded = loadOutside<typeof import("./services/tokens/sign-token")>(path);
  return Promise.resolve(loaded.signToken(currentSuite(), claims));
}

/**
 * Makes an HTTP client for plain tests. The configured options are its defaults, and `headers` adds
 * to the configured ones.
 * @example expect(await createApi().get("/books")).toHaveStatus(200);
 */
export function createApi(options: Options = {}): Api {
  const { validateOptions } =
    loadOutside<typeof import("./services/options")>("./services/options");
  return loadOutside<typeof import("./client/api")>("./client/api").standaloneApi(
    currentSuite(),
    validateOptions(options),
  );
}

/**
 * The database of the `database` option, for plain tests. A file that calls this is reset before
 * each of its tests.
 *
 * @example const [ada] = await database().insert("users", [{ email: "ada@example.test" }]);
 */
export function database(): Database {
  return loadOutside<typeof import("./services/database/user-database")>(
    "./services/database/user-database",
  ).useDatabase(currentSuite());
}
