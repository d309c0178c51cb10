import { rootOrBelowBase } from "../http/url";
import type { ImboRules } from "./types";

/** imbo/behat-api-extension 6. */
export const imbo: ImboRules = {
  requestStyle: { joinUrl: rootOrBelowBase, followRedirects: true, cookies: false },
  requestHeaderMode: "replace",
  basicAuthMode: "override",
  method: (named, { hasForm, hasTextParts }) => named ?? (hasForm || hasTextParts ? "POST" : "GET"),
};
