import { messageOf } from "../../errors/failure";
import { OptionFailure } from "../../errors/option-failure";
import { optionalPath } from "../../options/environment";
import {
  fields,
  headerValues,
  jsonData,
  list,
  port,
  record,
  rule,
  secretText,
  text,
  variableName,
  type Rule,
} from "../../options/rules";
import { lazy } from "../../util/memoize";
import type { MockDefault } from "./types";

const answers = lazy(() => require("./answers") as typeof import("./answers"));

export interface MockOption {
  /** The environment variable that gives its URL to `server` or `app`. */
  env?: string;
  /** The OpenAPI document of the real service. Calls and answers must keep to it. */
  openapi?: string;
  /** A fixed port, for an API that someone else starts. Default: a free one. */
  port?: number;
  /**
   * Responses for the whole run, also while the API starts. They need not be asked for.
   * @example [{ method: "GET", path: "/keys", json: { keys: [] } }]
   */
  defaults?: MockDefault[];
}

export interface MockOptions {
  /** Loopback servers that stand in for what the API calls, by name. */
  mocks?: Record<string, MockOption>;
}

const status = rule("a number", (value) => typeof value === "number");
const defaultFields = fields(
  { method: text, path: text, status, headers: headerValues, json: jsonData, body: secretText },
  "method",
  "path",
);

const mockDefault: Rule = (value, name) => {
  defaultFields(value, name);
  try {
    answers().configuredAnswer(value as MockDefault);
  } catch (error) {
    throw new OptionFailure(`"${name}" cannot be used. ${messageOf(error)}`);
  }
};

const eachMock = record(
  fields({ env: variableName, openapi: text, port, defaults: list(mockDefault) }),
);

function refuseShared(mocks: MockOption[], key: "env" | "port"): void {
  const values = mocks.flatMap((mock) => mock[key] ?? []);
  const shared = values.find((value, index) => values.indexOf(value) !== index);
  if (shared !== undefined)
    throw new OptionFailure(`two of the "mocks" have the ${key} ${shared}.`);
}

export const mocksRule: Rule = (value, name) => {
  eachMock(value, name);
  const mocks = Object.values(value as Record<string, MockOption>);
  refuseShared(mocks, "env");
  refuseShared(mocks, "port");
};

export type MockSettings = MockOption & { name: string };

export function mockSettings({ mocks = {} }: MockOptions, rootDir: string): MockSettings[] {
  return Object.entries(mocks).map(([name, mock]) => ({
    ...mock,
    name,
    openapi: optionalPath(mock.openapi, rootDir),
  }));
}
