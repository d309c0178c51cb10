// The `app` option: the API runs inside Jest's sandbox.
import { OptionFailure } from "../../errors/option-failure";
import { absolutePath } from "../../options/environment";
import { text } from "../../options/rules";
import { lazy } from "../../util/memoize";
import type { Service } from "../service";

const files = lazy(() => require("./find") as typeof import("./find"));
const apps = lazy(() => require("./sandbox-app") as typeof import("./sandbox-app"));

export interface AppOptions {
  /**
   * A module whose default export is a Node app, or a function that makes one. The app runs inside
   * Jest, on a free loopback port. `BEHAT_API_BASE_URI` overrides it.
   * @example "src/app.ts"
   */
  app?: string;
}

export const app: Service<AppOptions> = {
  name: "app",
  rules: { app: text },

  check(options) {
    if (!options.app) return;
    if ("server" in options && options.server)
      throw new OptionFailure('"app" runs the API inside Jest, so "server" cannot be set with it.');
    if (options.baseUri) {
      throw new OptionFailure(
        '"app" gets a free port, so "baseUri" cannot be set with it. "basePath" adds a prefix.',
      );
    }
  },

  configure(options, { rootDir, baseUriGiven }) {
    if (!options.app) return undefined;
    // BEHAT_API_BASE_URI replaces the app, and must not change how step files load.
    if (baseUriGiven) return { sharesSandbox: true };
    const file = absolutePath(options.app, rootDir);
    return {
      api: { perWorker: true, inSandbox: true },
      sharesSandbox: true,
      servesPlainTests: true,
      inputs: (extensions) => files().appInputs(file, extensions),
      open(_address, suite, sandbox) {
        const api = new (apps().SandboxApp)(file, suite, sandbox);
        return { api, close: () => api.close() };
      },
    };
  },
};
