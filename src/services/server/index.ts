// The `server` option: a command starts the API, in a process of its own.
import { OptionFailure } from "../../errors/option-failure";
import { fields, flag, kindOf, milliseconds, record, rule, text } from "../../options/rules";
import { lazy } from "../../util/memoize";
import type { ConfiguredService, Service } from "../service";
import type { ServerAddress, ServerOptions } from "./types";

export type { ServerOptions };

const servers = lazy(() => require("./servers") as typeof import("./servers"));
const opening = lazy(() => require("./open") as typeof import("./open"));

const variable = rule("a string", (value) => typeof value === "string", kindOf);

const UNSEEN =
  'Jest cannot know the source of the "server" option\'s API, so a change to it selects no feature file. Run them all, or use the "app" option.';

export const server: Service<ServerOptions> = {
  name: "server",
  rules: {
    server: fields(
      {
        command: text,
        env: record(variable),
        readyPath: text,
        timeout: milliseconds,
        perWorker: flag,
      },
      "command",
    ),
  },

  check({ server: option, baseUri }) {
    if (option?.perWorker && baseUri) {
      throw new OptionFailure(
        '"server.perWorker" gives each worker a port of its own, so "baseUri" cannot be set with it.',
      );
    }
    if (option?.env?.PORT) {
      throw new OptionFailure(
        '"server.env" cannot set PORT, which is given to the command. "baseUri" fixes the port.',
      );
    }
  },

  configure({ server: option }, { baseUriGiven }): ConfiguredService<ServerAddress> | undefined {
    if (!option) return undefined;
    const perWorker = Boolean(option.perWorker) && !baseUriGiven;
    const own = { ...option, timeout: option.timeout ?? 60_000, perWorker };
    return {
      api: { perWorker, inSandbox: false },
      namedValues: option.env,
      inputs: () => ({ unseen: UNSEEN }),
      start: (run) => servers().startServers(own, run),
      baseUri: (address) => address.baseUri,
      open: (address, suite) => address && opening().openServer(address, suite),
    };
  },
};
