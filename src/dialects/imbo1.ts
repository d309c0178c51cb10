import { imbo } from "./imbo";
import type { ImboRules } from "./types";

/** imbo/behat-api-extension 1. */
export const imbo1: ImboRules = {
  requestStyle: imbo.requestStyle,
  requestHeaderMode: "add",
  basicAuthMode: "add",
  method: (named, content) => (content.form.length > 0 ? "POST" : imbo.method(named, content)),
};
