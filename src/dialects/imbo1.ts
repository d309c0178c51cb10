import { imbo } from "./imbo";
import type { ImboRules } from "./types";

/** imbo/behat-api-extension 1. */
export const imbo1: ImboRules = {
  requestStyle: imbo.requestStyle,
  requestHeaderMode: "add",
  basicAuthMode: "add",
  method: (named, prepared) => (prepared.hasForm ? "POST" : imbo.method(named, prepared)),
};
