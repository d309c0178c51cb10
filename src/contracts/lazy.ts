import { lazy } from "../util/memoize";

/** Only a project with the `openapi` option needs it. */
export const contracts = lazy(() => require("./openapi/run") as typeof import("./openapi/run"));
