import { rootOrBelowBase } from "../http/url";
import type { ImboRules } from "./types";

/** imbo/behat-api-extension 6. */
export const imbo: ImboRules = {
  requestStyle: { joinUrl: rootOrBelowBase, followRedirects: true, cookies: false },
  requestHeaderMode: "replace",
  basicAuthMode: "override",
  method(named, { form, parts }) {
    const hasFields = form.length > 0 || parts.some(({ filename }) => filename === undefined);
    return named ?? (hasFields ? "POST" : "GET");
  },
};
