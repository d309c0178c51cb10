import { absolutePath } from "./environment";
import { fields, isRecord, list, rule, text, type Rule } from "./rules";

/** What every response of every scenario must keep to. */
export interface ContractOptions {
  /**
   * An OpenAPI document that every response is checked against. `minCoverage` is a percentage of
   * its operations.
   */
  openapi?: string | { path: string; minCoverage?: number };
  /** JSON keys that no response may hold at any depth. */
  forbiddenKeys?: string[];
}

const percentage = rule(
  "a percentage from 0 to 100",
  (value) => typeof value === "number" && value >= 0 && value <= 100,
);

const openapiFields = fields({ path: text, minCoverage: percentage }, "path");

export const CONTRACT_RULES: Record<keyof ContractOptions, Rule> = {
  openapi: (value, name) => (isRecord(value) ? openapiFields(value, name) : text(value, name)),
  forbiddenKeys: list(text),
};

export function contractSettings(options: ContractOptions, rootDir: string) {
  const openapi = typeof options.openapi === "string" ? { path: options.openapi } : options.openapi;
  return {
    openapi: openapi && {
      path: absolutePath(openapi.path, rootDir),
      minCoverage: openapi.minCoverage,
    },
    forbiddenKeys: options.forbiddenKeys ?? [],
  };
}
