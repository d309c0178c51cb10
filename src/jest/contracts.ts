import { lazy } from "../util/memoize";

/** Only a project with the `openapi` option needs it. */
export const contracts = lazy(
  () => require("../contracts/openapi/run") as typeof import("../contracts/openapi/run"),
);
