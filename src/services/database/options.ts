// Validates the `database` option.
import { OptionFailure } from "../../errors/option-failure";
import { fields, flag, isRecord, kindOf, rule, text, whole, type Rule } from "../../options/rules";
import { variablesRule } from "../variables";
import type { DatabaseOption, DatabaseOptions } from "./types";

// A wrong URL is not shown, as it may hold a password.
const url = rule(
  'a URL such as "postgres://shop@localhost/shop"',
  (value) => typeof value === "string" && value.trim() !== "",
  (value) => (typeof value === "string" ? "empty" : kindOf(value)),
);

const longForm = fields(
  { url, env: variablesRule, setup: text, inPlace: flag, maxSize: whole },
  "url",
);

export const databaseRule: Rule = (value, name) => (isRecord(value) ? longForm : url)(value, name);

export const optionOf = ({ database }: DatabaseOptions): DatabaseOption | undefined =>
  typeof database === "string" ? { url: database } : database;

export function checkDatabaseOptions(options: DatabaseOptions): void {
  const { inPlace, setup } = optionOf(options) ?? {};
  if (inPlace && setup)
    throw new OptionFailure(
      '"database.setup" needs an empty database of its own, so it cannot go with "database.inPlace". Run the command before Jest.',
    );
}
