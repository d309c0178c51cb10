// The `database` of contexts and plain tests. It loads in every run, and its work on first use.
import type { Suite } from "../../suite/suite";
import { lazy } from "../../util/memoize";
import { toSandbox } from "../../util/realm";
import { requireDatabase } from "./access";
import type { Database } from "./types";

const code = lazy(() => require("./code") as typeof import("./code"));

/** It fails only when it is used, so that a step may destructure it in any project. */
export function userDatabase(suite: Suite): Database {
  const database: Database = {
    get url() {
      return requireDatabase(suite).url;
    },
    insert: (...call) => code().insert(suite, ...call) as never,
    rows: (...call) => code().rows(suite, ...call) as never,
    query: (...call) => code().query(suite, ...call) as never,
  };
  // Printing the context must neither fail nor show the password.
  return toSandbox(Object.defineProperty(database, "url", { enumerable: false }));
}

/** For `database()`, which also has its test file reset before each test. */
export function useDatabase(suite: Suite): Database {
  requireDatabase(suite).use();
  return userDatabase(suite);
}
