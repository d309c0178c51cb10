// The `database` option: a copy of a database for each API, which is reset before each scenario.
import { lazy } from "../../util/memoize";
import type { ConfiguredService, Service } from "../service";
import type { Address } from "./address";
import { checkDatabaseOptions, databaseRule, optionOf } from "./options";
import type { DatabaseOptions } from "./types";
import { userDatabase } from "./user-database";

export type { DatabaseOptions };

const addresses = lazy(() => require("./address") as typeof import("./address"));
const starting = lazy(() => require("./start") as typeof import("./start"));
const opening = lazy(() => require("./open") as typeof import("./open"));

export const database: Service<DatabaseOptions> = {
  name: "database",
  rules: { database: databaseRule },
  check: checkDatabaseOptions,
  loadSteps: () => void require("./steps"),
  missedInParallel:
    'if they share a database, their scenarios can disturb each other. Give each its own copy with the "database" option, or set parallel: false.',
  context: (suite) => ({ database: userDatabase(suite) }),

  configure(options, settings): ConfiguredService<Address> | undefined {
    const option = optionOf(options);
    if (!option) return undefined;
    const open: ConfiguredService<Address>["open"] = (address, suite, sandbox) =>
      new (opening().OpenDatabase)(address, suite, sandbox.global);
    // The API at that address has a database of its own.
    if (settings.baseUriOverridden && !option.inPlace) return { open };
    return {
      servesPlainTests: true,
      exclusive: {
        reason: "one scenario's reset would remove another's rows",
        ...(option.inPlace && { fixedBy: 'the database of "inPlace"', isFixed: true }),
      },
      namedValues: { password: addresses().passwordOf(option, settings.rootDir) },
      start: (run) => starting().startDatabase(option, run),
      environment: (address) => addresses().variablesFor(option, address),
      open,
    };
  },
};
