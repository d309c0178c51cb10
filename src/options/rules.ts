import { inspect } from "node:util";
import { OptionFailure } from "../errors/option-failure";
import { clip, didYouMean } from "../text/words";

/** Throws if the value of the named option is wrong. */
export type Rule = (value: unknown, name: string) => void;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === "[object Object]";

/** `describe` keeps a wrong value out of the message where it may be a secret. */
export function rule(
  wanted: string,
  holds: (value: unknown) => boolean,
  describe: (value: unknown) => string = inspect,
): Rule {
  return (value, name) => {
    if (!holds(value))
      throw new OptionFailure(`"${name}" must be ${wanted}, but it is ${clip(describe(value))}.`);
  };
}

export const kindOf = (value: unknown): string =>
  value == null ? String(value) : `of the type ${typeof value}`;
export const withoutCredentials = (value: unknown): string =>
  inspect(value).replace(/[^/']*@/, "***@");
export const isHttpUrl = (value: unknown): boolean =>
  typeof value === "string" && /^https?:\/\/[^/?#][^?#]*$/i.test(value) && URL.canParse(value);

export const text = rule(
  "a string that is not empty",
  (value) => typeof value === "string" && value.trim() !== "",
);
/** Any string. A wrong value is not shown. */
export const secretText = rule("a string", (value) => typeof value === "string", kindOf);
export const flag = rule("true or false", (value) => typeof value === "boolean");
const object = rule("an object", isRecord, kindOf);
export const whole = rule(
  "a whole number above 0",
  (value) => Number.isSafeInteger(value) && (value as number) > 0,
);
export const milliseconds = rule(
  "a number of milliseconds from 1 to 2147483647",
  (value) => typeof value === "number" && value >= 1 && value < 2 ** 31,
);
export const httpUrl = rule(
  'an http or https URL without a query, such as "http://localhost:8080"',
  isHttpUrl,
  withoutCredentials,
);

export const list =
  (item: Rule): Rule =>
  (value, name) => {
    rule("a list", Array.isArray)(value, name);
    (value as unknown[]).forEach((entry, index) => item(entry, `${name}[${index}]`));
  };

export const oneOrMore =
  (item: Rule): Rule =>
  (value, name) =>
    (Array.isArray(value) ? list(item) : item)(value, name);

export const record =
  (item: Rule): Rule =>
  (value, name) => {
    object(value, name);
    for (const [key, entry] of Object.entries(value as object)) item(entry, `${name}.${key}`);
  };

export const fields =
  (rules: Record<string, Rule>, ...required: string[]): Rule =>
  (value, name) => {
    object(value, name || "behatApi");
    const given = value as Record<string, unknown>;
    const prefix = name && `${name}.`;
    for (const key of new Set([...Object.keys(given), ...required])) {
      if (!Object.hasOwn(rules, key))
        throw new OptionFailure(
          `"${prefix}${key}" is unknown.${didYouMean(key, Object.keys(rules))}`,
        );
      if (given[key] !== undefined || required.includes(key))
        rules[key]?.(given[key], prefix + key);
    }
  };

export const jsonData: Rule = (value, name) => {
  if (Array.isArray(value)) list(jsonData)(value, name);
  else if (isRecord(value)) record(jsonData)(value, name);
  else
    rule(
      "JSON data",
      () =>
        value === null || Number.isFinite(value) || ["string", "boolean"].includes(typeof value),
      kindOf,
    )(value, name);
};

export const headerValues = record(
  rule(
    "a string on one line",
    (value) => typeof value === "string" && !/[\r\n]/.test(value),
    kindOf,
  ),
);

export const variableName = rule(
  "the name of an environment variable other than PORT",
  (value) => typeof value === "string" && /^[A-Za-z_]\w*$/.test(value) && value !== "PORT",
);
export const port = rule(
  "a port from 1 to 65535",
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= 65_535,
);
