import fs from "node:fs";
import path from "node:path";
import type { Scenario } from "../../src/gherkin/feature";
import { engine } from "./engine";
import { ROOT } from "./project";
import { project } from "./run";

const { readFeature } = engine<typeof import("../../src/gherkin/feature")>("gherkin/feature");

export const CASES = path.join(ROOT, "__tests__/conformance");

const users = {
  peter: { login: { username: "peter", password: "testpass" } },
  impostor: { login: { username: "peter", password: "guess" } },
  ops: { headers: { "X-Test": "key-of-ops" } },
};

/** The options that each folder of cases runs with. */
export const FOLDERS = {
  imbo1: {},
  webapi: {},
  templates: {},
  extras: { users },
  imbo: { dialect: "imbo" },
  behatch: { dialect: "behatch" },
  gherkin: { dialect: "behatch" },
  patterns: { dialect: "behatch" },
  strict: { dialect: "strict", users },
  sockets: { dialect: "strict", app: "app.js", baseUri: undefined },
  database: {
    dialect: "strict",
    app: "app.js",
    baseUri: undefined,
    database: { url: "sqlite:shop.db", setup: "node setup.js" },
  },
  mail: { dialect: "strict", app: "app.js", baseUri: undefined, mail: {} },
  tokens: {
    dialect: "strict",
    app: "app.js",
    baseUri: undefined,
    tokens: { secret: "the-secret-of-the-conformance-cases", claims: { iss: "shop" } },
    users: { ada: { claims: { sub: "ada", role: "admin" } } },
  },
  mocks: { dialect: "strict", mocks: { rates: {}, hooks: {} } },
};

/** A copy of a folder of cases. `setup` is code that runs before each of its files. */
export function projectOfCases(folder: string, baseUri: string, options = {}, setup = "") {
  const suite = project(
    { "before-each-file.js": setup },
    { baseUri, ...FOLDERS[folder], ...options },
    { setupFilesAfterEnv: ["./before-each-file.js"] },
  );
  fs.cpSync(path.join(CASES, folder), suite.root, { recursive: true });
  return suite.link("node-sqlite3-wasm");
}

export const filesOf = (folder: string) =>
  fs.readdirSync(path.join(CASES, folder)).filter((name) => name.endsWith(".feature"));

export interface Case extends Scenario {
  /** For a case that fails, a part of its message. */
  reason?: string;
}

const REASON = /^\s*# Fails with: (.*)/;

/** The comments above the nearest `@fails`: one for all the rows of an outline, or one for each. */
function reasonsAbove(lines: string[], line: number) {
  const tagLine = lines.findLastIndex(
    (text, index) => index < line && /^\s*@.*\bfails\b/.test(text),
  );
  const start = lines.findLastIndex((text, index) => index < tagLine && !REASON.test(text)) + 1;
  return {
    tagLine,
    reasons: lines.slice(start, tagLine).map((text) => REASON.exec(text)![1].trim()),
  };
}

export function casesOf(folder: string, file: string): Case[] {
  const { scenarios, source } = readFeature(path.join(CASES, folder, file), CASES);
  const rowsSeen = new Map<number, number>();
  return scenarios
    .filter(({ tags }) => !tags.includes("@helper"))
    .map((scenario) => {
      if (!scenario.tags.includes("@fails")) return scenario;
      const { tagLine, reasons } = reasonsAbove(source.split("\n"), scenario.line);
      const row = rowsSeen.get(tagLine) ?? 0;
      rowsSeen.set(tagLine, row + 1);
      return { ...scenario, reason: reasons[reasons.length === 1 ? 0 : row] };
    });
}

export const oneLine = (text: string) => text.replace(/\s+/g, " ").trim();

export function expectedVerdict({ title, tags, steps, reason = "(its reason is missing)" }: Case) {
  return tags.includes("@fails")
    ? `${title}: fails at ${steps.at(-1)?.line} with ${oneLine(reason)}`
    : `${title}: passed`;
}

export function actualVerdict({ title, status, failureMessages: [message] }, reason?: string) {
  if (status !== "failed") return `${title}: ${status}`;
  const [, cause, line] = /^([^]*?)\n\n> +(\d+) \|/.exec(message) ?? ["", message];
  const isVerdict = !/Undefined step|Ambiguous step|\w+Error:/.test(message);
  const hasReason = isVerdict && reason && oneLine(cause).includes(oneLine(reason));
  return `${title}: fails at ${line} with ${oneLine(hasReason ? reason : cause)}`;
}
