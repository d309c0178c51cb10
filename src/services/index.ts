// The list of services. Nothing else outside a service's folder names it, but the public interface.
import type { CoreOptions } from "../options/types";
import { app, type AppOptions } from "./app";
import { clock } from "./clock";
import { database, type DatabaseOptions } from "./database";
import { mail, type MailOptions } from "./mail";
import { mocks, type MockOptions } from "./mocks";
import { server, type ServerOptions } from "./server";
import type { Service } from "./service";
import { tokens, type TokenOptions } from "./tokens";

/**
 * The value of `testEnvironmentOptions.behatApi`. Paths are relative to Jest's `rootDir`.
 * @example
 * const behatApi: Options = { dialect: "strict", app: "src/app.ts" };
 * export default { preset: "behat-api-jest", testEnvironmentOptions: { behatApi } };
 */
export interface Options
  extends
    CoreOptions,
    AppOptions,
    DatabaseOptions,
    MailOptions,
    MockOptions,
    ServerOptions,
    TokenOptions {}

/** In the order in which they start: first what the API needs, and then the API. */
export const SERVICES: readonly Service[] = [clock, tokens, mocks, mail, database, server, app];
