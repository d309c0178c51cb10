// A service's `env` option: the variable for its URL, or a map of variables to templates.
import { Failure, messageOf } from "../errors/failure";
import { OptionFailure } from "../errors/option-failure";
import { isRecord, kindOf, record, rule, type Rule } from "../options/rules";
import type { Value } from "../templates/value";
import { lazy } from "../util/memoize";

const templates = lazy(
  () => require("../templates/render") as typeof import("../templates/render"),
);

const variableName = rule(
  "the name of a variable, or a map of such names to templates",
  (value) => typeof value === "string" && /^[^\s=\0:/{]+$/.test(value),
  // It may be a URL with a password.
  (value) => (typeof value === "string" ? "another string" : kindOf(value)),
);
const templateMap = record(rule("a string", (value) => typeof value === "string", kindOf));

export const variablesRule: Rule = (value, name) => {
  if (!isRecord(value)) return variableName(value, name);
  if (Object.keys(value).length === 0) throw new OptionFailure(`"${name}" names no variable.`);
  for (const key of Object.keys(value)) variableName(key, `${name}.${key}`);
  templateMap(value, name);
};

/** A template names one of the `parts` after the service, as in `{{ database.name }}`. */
export function serviceVariables(
  service: string,
  env: string | Record<string, string>,
  parts: { url: string } & Record<string, string>,
): Record<string, string> {
  if (typeof env === "string") return { [env]: parts.url };
  const value: Value = { json: new Map(Object.entries(parts)), form: "node" };
  const scope = { variables: new Map([[service, value]]), env: process.env };
  const rendered = Object.entries(env).map(([name, template]) => {
    try {
      return [name, templates().render(template, scope, { role: "text", isTemplate: true })];
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      throw new OptionFailure(`"${service}.env.${name}" cannot be used. ${messageOf(error)}`);
    }
  });
  return Object.fromEntries(rendered) as Record<string, string>;
}
