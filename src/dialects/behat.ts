import { guzzleRedirects } from "../http/redirects";
import { belowBase } from "../http/url";
import type { CommonRules } from "./types";

/** What holds in every Behat dialect. */
export const behat: CommonRules = {
  browseStyle: { joinUrl: belowBase, followRedirects: true, cookies: true },
  redirectRule: guzzleRedirects,
  hidesContentEncoding: true,
};
