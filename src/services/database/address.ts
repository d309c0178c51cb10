// Where a database is: the option's URL, and the variables that lead the API to its copy.
import { Failure, messageOf } from "../../errors/failure";
import { OptionFailure } from "../../errors/option-failure";
import { render } from "../../templates/render";
import { serviceVariables } from "../variables";
import type { DatabaseAddress, DatabaseUrl } from "./engines/types";
import { parseUrl } from "./engines/url";
import type { DatabaseOption } from "./types";

export interface Address extends DatabaseAddress {
  /** Whether it is the user's own database, and no copy. */
  isInPlace?: boolean;
}

/** A value inside a server's URL is percent-encoded, so a password may hold any character. */
export function sourceOf({ url }: DatabaseOption, rootDir: string): DatabaseUrl {
  const role = /^(sqlite|file):/i.test(url) ? "text" : "url";
  try {
    const scope = { variables: new Map(), env: process.env };
    return parseUrl(render(url, scope, { role, isTemplate: true }).trim(), rootDir);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new OptionFailure(`"database.url" cannot be used. ${messageOf(error)}`);
  }
}

/** A wrong URL is reported when the run starts: the commands that start nothing do not need it. */
export function passwordOf(option: DatabaseOption, rootDir: string): string {
  try {
    return sourceOf(option, rootDir).password;
  } catch {
    return "";
  }
}

export function variablesFor(
  { env = "DATABASE_URL" }: DatabaseOption,
  { url, root }: DatabaseAddress,
): Record<string, string> {
  const { engine, name, host, port, user, password, path } = parseUrl(url, root);
  const parts = { url, name, host, port, user, password, ...(engine === "sqlite" && { path }) };
  return serviceVariables("database", env, parts);
}
