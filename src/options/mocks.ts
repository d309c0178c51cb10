import { OptionFailure } from "../errors/option-failure";
import { optionalPath } from "./environment";
import { fields, record, rule, text, type Rule } from "./rules";

export interface MockOption {
  /** The environment variable that gives its URL to `server` or `app`. */
  env?: string;
  /** The OpenAPI document of the real service. Calls and answers must keep to it. */
  openapi?: string;
  /** A fixed port, for an API that someone else starts. Default: a free one. */
  port?: number;
}

export interface MockOptions {
  /** Loopback servers that stand in for what the API calls, by name. */
  mocks?: Record<string, MockOption>;
}

const variableName = rule(
  "the name of an environment variable other than PORT",
  (value) => typeof value === "string" && /^[A-Za-z_]\w*$/.test(value) && value !== "PORT",
);
const port = rule(
  "a port from 1 to 65535",
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= 65_535,
);
const eachMock = record(fields({ env: variableName, openapi: text, port }));

function refuseShared(mocks: MockOption[], key: "env" | "port"): void {
  const values = mocks.flatMap((mock) => mock[key] ?? []);
  const shared = values.find((value, index) => values.indexOf(value) !== index);
  if (shared !== undefined)
    throw new OptionFailure(`two of the "mocks" have the ${key} ${shared}.`);
}

export const MOCK_RULES: Record<keyof MockOptions, Rule> = {
  mocks(value, name) {
    eachMock(value, name);
    const mocks = Object.values(value as Record<string, MockOption>);
    refuseShared(mocks, "env");
    refuseShared(mocks, "port");
  },
};

export type MockSettings = MockOption & { name: string };

export function mockSettings(
  { mocks = {} }: MockOptions,
  rootDir: string,
): { mocks: MockSettings[] } {
  const entries = Object.entries(mocks);
  return {
    mocks: entries.map(([name, mock]) => ({
      ...mock,
      name,
      openapi: optionalPath(mock.openapi, rootDir),
    })),
  };
}
