import type { ApiOptions } from "./api";
import type { ContractOptions } from "./contracts";
import type { ReportOptions } from "./reports";
import type { UserOptions } from "./users";

export type DialectName = "imbo1" | "imbo" | "webapi" | "behatch";

/** The options that belong to no service. */
export interface CoreOptions extends ApiOptions, ContractOptions, ReportOptions, UserOptions {
  /**
   * The rules for sending and comparing. Use `"strict"` for a new suite. A Behat suite names
   * `imbo1` or `imbo`, and `webapi` or `behatch`; a pair left unnamed keeps its default. Default:
   * `["imbo1", "webapi"]`.
   */
  dialect?: "strict" | ["strict"] | DialectName | DialectName[];
  /** Globs of step files. Default: every `.ts` and `.js` file below `features/steps`. */
  steps?: string | string[];
  /** Where files named in steps are looked for. Default: Jest's `rootDir`. */
  filesPath?: string;
  /**
   * A Cucumber (`@a and not @b`) or Behat (`@a,@b&&~@c`) tag expression. `BEHAT_API_TAGS` overrides
   * it.
   */
  tags?: string;
  /** Headers that every request starts with. */
  headers?: Record<string, string>;
  /** Template variables that every scenario starts with. */
  variables?: Record<string, unknown>;
  /** Milliseconds for one whole request, body and redirects included. Default: 30000. */
  timeout?: number;
  /** Milliseconds for one of your own steps or hooks. Default: 120000. */
  stepTimeout?: number;
  /** Follow redirects, or do not, whatever the sentence's vocabulary says. */
  followRedirects?: boolean;
  /** Keep cookies for the scenario, or do not, whatever the sentence's vocabulary says. */
  cookies?: boolean;
  /** More header, key and variable names whose values are hidden in all output. */
  secrets?: string[];
  /**
   * Paths of PEM files: a private CA, and a client certificate with its key. `insecure` turns
   * verification off.
   */
  tls?: { ca?: string; cert?: string; key?: string; insecure?: boolean };
  /** A proxy's URL, or `"env"` for `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`. Default: none. */
  proxy?: string;
  /** The largest response body, after decompression. Default: 100 MB. */
  maxResponseBytes?: number;
}
