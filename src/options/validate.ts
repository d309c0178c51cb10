import { inspect } from "node:util";
import { OptionFailure } from "../errors/option-failure";
import { didYouMean } from "../text/words";
import { API_RULES } from "./api";
import { CONTRACT_RULES } from "./contracts";
import { REPORT_RULES } from "./reports";
import {
  fields,
  flag,
  isHttpUrl,
  jsonData,
  headerValues,
  list,
  milliseconds,
  oneOrMore,
  record,
  rule,
  text,
  whole,
  withoutCredentials,
  type Rule,
} from "./rules";
import type { CoreOptions } from "./types";
import { USER_RULES } from "./users";

const DIALECT_PAIRS = [
  ["imbo1", "imbo"],
  ["webapi", "behatch"],
];

const dialect: Rule = (value, name) => {
  const names = [value].flat();
  const known = ["strict", ...DIALECT_PAIRS.flat()];
  for (const given of names) {
    if (known.includes(given as string)) continue;
    throw new OptionFailure(
      `"${name}" takes ${known.join(", ")}, but not ${inspect(given)}.${didYouMean(String(given), known)}`,
    );
  }
  if (names.includes("strict") && names.some((other) => other !== "strict"))
    throw new OptionFailure(`"${name}" cannot list strict with another dialect. Pick one.`);
  const clash = DIALECT_PAIRS.find((pair) => pair.every((member) => names.includes(member)));
  if (clash) throw new OptionFailure(`"${name}" names both ${clash.join(" and ")}. Pick one.`);
};

export const CORE_RULES: Record<keyof CoreOptions, Rule> = {
  ...API_RULES,
  ...CONTRACT_RULES,
  ...REPORT_RULES,
  ...USER_RULES,
  dialect,
  steps: oneOrMore(text),
  filesPath: text,
  tags: rule("a tag expression", (value) => typeof value === "string"),
  headers: headerValues,
  variables: record(jsonData),
  timeout: milliseconds,
  stepTimeout: milliseconds,
  followRedirects: flag,
  cookies: flag,
  secrets: list(text),
  tls: fields({ ca: text, cert: text, key: text, insecure: flag }),
  proxy: rule(
    'an http or https URL, or "env"',
    (value) => value === "env" || isHttpUrl(value),
    withoutCredentials,
  ),
  maxResponseBytes: whole,
};

/** Throws for valid options that cannot go together. */
export function checkCoreOptions({ basePath, baseUri, tls }: CoreOptions): void {
  if (basePath && baseUri)
    throw new OptionFailure('"basePath" cannot be set with "baseUri". Write the path there.');
  if (!tls?.cert !== !tls?.key)
    throw new OptionFailure('"tls.cert" and "tls.key" must be set together.');
}
