import { inspect } from "node:util";
import { OptionFailure } from "../errors/option-failure";
import { didYouMean } from "../text/words";
import { CONTRACT_RULES } from "./contracts";
import { MOCK_RULES } from "./mocks";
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
import { checkServiceOptions, SERVICE_RULES } from "./services";
import type { Options } from "./types";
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

export const RULES: Record<keyof Options, Rule> = {
  ...SERVICE_RULES,
  ...CONTRACT_RULES,
  ...REPORT_RULES,
  ...USER_RULES,
  ...MOCK_RULES,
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

export function validateOptions(value: unknown): Options {
  fields(RULES)(value, "");
  const options = value as Options;
  checkServiceOptions(options);
  if (!options.tls?.cert !== !options.tls?.key)
    throw new OptionFailure('"tls.cert" and "tls.key" must be set together.');
  return options;
}

/**
 * Our options within Jest's `testEnvironmentOptions`. Misplaced ones would be ignored in silence,
 * so they stop the run.
 */
export function optionsIn(environmentOptions: Record<string, unknown>): Options {
  if ("behatApi" in environmentOptions) return validateOptions(environmentOptions.behatApi ?? {});
  for (const key of Object.keys(environmentOptions)) {
    if (/^beh/i.test(key)) throw new OptionFailure(`"${key}" is unknown. Did you mean "behatApi"?`);
    if (Object.hasOwn(RULES, key))
      throw new OptionFailure(`"${key}" belongs one level down: { behatApi: { ${key}: … } }.`);
  }
  return {};
}
