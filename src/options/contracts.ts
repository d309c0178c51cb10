import { OptionFailure } from "../errors/option-failure";
import { absolutePath } from "./environment";
import { fields, flag, isRecord, list, rule, text, type Rule } from "./rules";

const WARNING_KINDS = [
  "undocumented-operation",
  "undocumented-status",
  "undocumented-body",
  "format",
  "request",
] as const;

export type WarningKind = (typeof WARNING_KINDS)[number];

type OpenApiSource =
  | {
      /** A JSON or YAML file. */
      path: string;
      /** Give either `path` or `url`. */
      url?: undefined;
    }
  | {
      /** Where the running API serves its document. It is read once for each run. */
      url: string;
      /** Give either `path` or `url`. */
      path?: undefined;
    };

interface OpenApiChecks {
  /** The path that the operations lie below, whatever the document's servers say. */
  basePath?: string;
  /**
   * A file of known violations, which pass and are counted. A new one fails. `jest -u` writes it.
   * @example "openapi-baseline.json"
   */
  baseline?: string;
  /** The percentage of the operations that a whole run must exercise. */
  minCoverage?: number;
  /**
   * Kinds of violation that fail nothing, and are summed up when the run ends.
   * @example ["undocumented-status"]
   */
  warnOnly?: WarningKind[];
  /**
   * Repeats the first successful GET of each secured operation without credentials, and fails
   * unless the API refuses it.
   * @default false
   */
  checkSecurity?: boolean;
}

/** What every response of every scenario must keep to. */
export interface ContractOptions {
  /**
   * An OpenAPI document that every response is checked against. A string is its path.
   * @example "openapi.yaml"
   * @example { url: "/docs-json", minCoverage: 80 }
   */
  openapi?: string | (OpenApiSource & OpenApiChecks);
  /**
   * JSON keys that no response may hold, at any depth.
   * @example ["passwordHash", "salt"]
   */
  forbiddenKeys?: string[];
}

export interface OpenApiSettings extends OpenApiChecks {
  /** With `url`, this names no file and only stands for the document. */
  path: string;
  url?: string;
}

const openapiFields = fields({
  path: text,
  url: text,
  baseline: text,
  basePath: rule(
    'a path such as "/v1" or "/"',
    (value) => typeof value === "string" && /^(\/[^?#]*)?$/.test(value),
  ),
  minCoverage: rule(
    "a percentage from 0 to 100",
    (value) => typeof value === "number" && value >= 0 && value <= 100,
  ),
  warnOnly: list(
    rule(`one of ${WARNING_KINDS.join(", ")}`, (value) =>
      WARNING_KINDS.includes(value as WarningKind),
    ),
  ),
  checkSecurity: flag,
});

const openapiRule: Rule = (value, name) => {
  if (!isRecord(value)) return text(value, name);
  openapiFields(value, name);
  if (value.path === undefined && value.url === undefined)
    throw new OptionFailure(`"${name}.path" or "${name}.url" must say where the document is.`);
  if (value.path !== undefined && value.url !== undefined)
    throw new OptionFailure(`"${name}.path" cannot go with "${name}.url". Keep one of them.`);
};

export const CONTRACT_RULES: Record<keyof ContractOptions, Rule> = {
  openapi: openapiRule,
  forbiddenKeys: list(text),
};

function openapiSettings(
  { openapi }: ContractOptions,
  rootDir: string,
): OpenApiSettings | undefined {
  if (openapi === undefined) return undefined;
  const given: Partial<OpenApiSettings> = typeof openapi === "string" ? { path: openapi } : openapi;
  const baseline = given.baseline && absolutePath(given.baseline, rootDir);
  return { ...given, baseline, path: absolutePath(given.path ?? "openapi.url", rootDir) };
}

export function contractSettings(options: ContractOptions, rootDir: string) {
  return { openapi: openapiSettings(options, rootDir), forbiddenKeys: options.forbiddenKeys ?? [] };
}
