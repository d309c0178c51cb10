import { inspect } from "node:util";
import { Failure } from "../text/failure";
import { clip, didYouMean } from "../text/words";
import type { Options } from "./types";

type Rule = (value: unknown, name: string) => void;

export class OptionFailure extends Failure {
  constructor(problem: string) {
    super(`Wrong behat-api-jest option (testEnvironmentOptions.behatApi): ${problem}`);
  }
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === "[object Object]";

/** `describe` keeps a wrong value out of the message where it may be a secret. */
function rule(
  wanted: string,
  holds: (value: unknown) => boolean,
  describe: (value: unknown) => string = inspect,
): Rule {
  return (value, name) => {
    if (!holds(value)) throw new OptionFailure(`"${name}" must be ${wanted}, but it is ${clip(describe(value))}.`);
  };
}

const kindOf = (value: unknown): string => (value == null ? String(value) : `of the type ${typeof value}`);
const withoutCredentials = (value: unknown): string => inspect(value).replace(/[^/']*@/, "***@");
const isHttpUrl = (value: unknown): boolean =>
  typeof value === "string" && /^https?:\/\/[^/?#][^?#]*$/i.test(value) && URL.canParse(value);

const text = rule("a text that is not empty", (value) => typeof value === "string" && value.trim() !== "");
const flag = rule("true or false", (value) => typeof value === "boolean");
const object = rule("an object", isRecord, kindOf);
const whole = rule("a whole number above 0", (value) => Number.isSafeInteger(value) && (value as number) > 0);
const milliseconds = rule(
  "a number of milliseconds from 1 to 2147483647",
  (value) => typeof value === "number" && value >= 1 && value < 2 ** 31,
);
export const httpUrl = rule(
  'an http or https URL without a query, such as "http://localhost:8080"',
  isHttpUrl,
  withoutCredentials,
);

const list =
  (item: Rule): Rule =>
  (value, name) => {
    rule("a list", Array.isArray)(value, name);
    (value as unknown[]).forEach((entry, index) => item(entry, `${name}[${index}]`));
  };

const oneOrMore =
  (item: Rule): Rule =>
  (value, name) =>
    (Array.isArray(value) ? list(item) : item)(value, name);

const record =
  (item: Rule): Rule =>
  (value, name) => {
    object(value, name);
    for (const [key, entry] of Object.entries(value as object)) item(entry, `${name}.${key}`);
  };

const fields =
  (rules: Record<string, Rule>, ...required: string[]): Rule =>
  (value, name) => {
    object(value, name || "behatApi");
    const given = value as Record<string, unknown>;
    const prefix = name && `${name}.`;
    for (const key of new Set([...Object.keys(given), ...required])) {
      if (!Object.hasOwn(rules, key))
        throw new OptionFailure(`"${prefix}${key}" is unknown.${didYouMean(key, Object.keys(rules))}`);
      if (given[key] !== undefined || required.includes(key)) rules[key]?.(given[key], prefix + key);
    }
  };

const jsonData: Rule = (value, name) => {
  if (Array.isArray(value)) list(jsonData)(value, name);
  else if (isRecord(value)) record(jsonData)(value, name);
  else
    rule(
      "JSON data",
      () => value === null || Number.isFinite(value) || ["string", "boolean"].includes(typeof value),
      kindOf,
    )(value, name);
};

const DIALECT_PAIRS = [
  ["imbo1", "imbo"],
  ["webapi", "behatch"],
];

const dialect: Rule = (value, name) => {
  const names = [value].flat();
  const known = DIALECT_PAIRS.flat();
  for (const given of names) {
    if (known.includes(given as string)) continue;
    throw new OptionFailure(
      `"${name}" takes ${known.join(", ")}, but not ${inspect(given)}.${didYouMean(String(given), known)}`,
    );
  }
  const clash = DIALECT_PAIRS.find((pair) => pair.every((member) => names.includes(member)));
  if (clash) throw new OptionFailure(`"${name}" names both ${clash.join(" and ")}. Pick one.`);
};

const percentage = rule(
  "a percentage from 0 to 100",
  (value) => typeof value === "number" && value >= 0 && value <= 100,
);

const RULES: Record<keyof Options, Rule> = {
  baseUri: httpUrl,
  dialect,
  steps: oneOrMore(text),
  filesPath: text,
  tags: rule("a tag expression", (value) => typeof value === "string"),
  headers: record(rule("a text on one line", (value) => typeof value === "string" && !/[\r\n]/.test(value), kindOf)),
  variables: record(jsonData),
  timeout: milliseconds,
  stepTimeout: milliseconds,
  followRedirects: flag,
  cookies: flag,
  login: fields({ path: text, tokenNode: text, reuse: flag }),
  server: fields({ command: text, readyPath: text, timeout: milliseconds, perWorker: flag }, "command"),
  parallel: flag,
  concurrency: whole,
  openapi: (value, name) =>
    (isRecord(value) ? fields({ path: text, minCoverage: percentage }, "path") : text)(value, name),
  forbiddenKeys: list(text),
  secrets: list(text),
  tls: fields({ ca: text, cert: text, key: text, insecure: flag }),
  proxy: rule('an http or https URL, or "env"', (value) => value === "env" || isHttpUrl(value), withoutCredentials),
  maxResponseBytes: whole,
  reports: fields({ html: text, junit: text, messages: text }),
};

export function validateOptions(value: unknown): Options {
  fields(RULES)(value, "");
  const options = value as Options;
  if (options.server?.perWorker && options.baseUri !== undefined) {
    throw new OptionFailure(
      '"server.perWorker" gives each worker a port of its own, so "baseUri" cannot be set with it.',
    );
  }
  if (!options.tls?.cert !== !options.tls?.key)
    throw new OptionFailure('"tls.cert" and "tls.key" must be set together.');
  return options;
}

/** Our options within Jest's `testEnvironmentOptions`. Misplaced ones would be ignored in silence, so they stop the run. */
export function optionsIn(environmentOptions: Record<string, unknown>): Options {
  if ("behatApi" in environmentOptions) return validateOptions(environmentOptions.behatApi ?? {});
  for (const key of Object.keys(environmentOptions)) {
    if (/^beh/i.test(key)) throw new OptionFailure(`"${key}" is unknown. Did you mean "behatApi"?`);
    if (Object.hasOwn(RULES, key))
      throw new OptionFailure(`"${key}" belongs one level down: { behatApi: { ${key}: … } }.`);
  }
  return {};
}
