import type { ApiOptions } from "./api";
import type { ContractOptions } from "./contracts";
import type { ReportOptions } from "./reports";
import type { UserOptions } from "./users";

export type DialectName = "imbo1" | "imbo" | "webapi" | "behatch";

/** The options that belong to no service. */
export interface CoreOptions extends ApiOptions, ContractOptions, ReportOptions, UserOptions {
  /**
   * The rules for sending and comparing. Use `"strict"` for a new suite. A Behat suite names
   * `imbo1` or `imbo`, and `webapi` or `behatch`; a pair that it leaves out keeps its default.
   * @default ["imbo1", "webapi"]
   */
  dialect?: "strict" | ["strict"] | DialectName | DialectName[];
  /**
   * Globs of step files. By default, every `.ts`, `.js` and `.feature` file below `features/steps`.
   * @example "test/steps/*.ts"
   */
  steps?: string | string[];
  /**
   * The folder of the files that steps name, such as uploads and schemas.
   * @default "<rootDir>"
   */
  filesPath?: string;
  /**
   * Runs only the scenarios that this tag expression selects, in Cucumber's or Behat's syntax.
   * `BEHAT_API_TAGS` overrides it.
   * @example "@smoke and not(@slow)"
   */
  tags?: string;
  /**
   * Headers that every request starts with.
   * @example { Accept: "application/json" }
   */
  headers?: Record<string, string>;
  /**
   * Template variables that every scenario starts with.
   * @example { tenant: "acme" } // "/{{ tenant }}/books" in a step
   */
  variables?: Record<string, unknown>;
  /**
   * Milliseconds for one whole request, body and redirects included.
   * @default 30000
   */
  timeout?: number;
  /**
   * Milliseconds for one of your own steps, hooks or clean-ups.
   * @default 120000
   */
  stepTimeout?: number;
  /** Whether all requests follow redirects. Without it, the dialect decides. */
  followRedirects?: boolean;
  /** Whether cookies are kept for the scenario. Without it, the dialect decides. */
  cookies?: boolean;
  /**
   * More header, key and variable names whose values are hidden in all output. Names such as
   * password, token and API key are hidden already.
   * @example ["pin", "X-Signature"]
   */
  secrets?: string[];
  /**
   * Certificates for HTTPS.
   * @example { ca: "certs/ca.pem" }
   */
  tls?: {
    /** The PEM file of a private certificate authority. It replaces Node's own list. */
    ca?: string;
    /** The PEM file of a client certificate. */
    cert?: string;
    /** The PEM file of that certificate's private key. */
    key?: string;
    /**
     * Accepts any certificate from the server.
     * @default false
     */
    insecure?: boolean;
  };
  /**
   * A proxy's URL, or `"env"` to use `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`, which are
   * otherwise ignored.
   * @example "http://localhost:8888"
   */
  proxy?: string;
  /**
   * The largest response body, after decompression. A larger one fails the request.
   * @default 100000000
   */
  maxResponseBytes?: number;
}
