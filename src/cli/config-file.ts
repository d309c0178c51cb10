import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { Failure } from "../errors/failure";
import { readPackageJson, textIfThere } from "./files";

const PRESET = "behat-api-jest";
/** The names of a config for the features alone, beside the project's usual one. */
const SIDE_CONFIGS = ["jest.api.config.js", "jest.features.config.js"];
const UNIT_TESTS = [
  "**/__tests__/**/*.{js,jsx,ts,tsx,mjs,cjs}",
  "**/*.{test,spec}.{js,jsx,ts,tsx,mjs,cjs,mts,cts}",
];

/** Where the folder's Jest config is, if it has one. Jest refuses to run with two. */
export function existingConfig(folder: string): string | undefined {
  const file = fs
    .readdirSync(folder)
    .find((name) => /^jest\.config\.([cm]?[jt]s|json)$/.test(name));
  return file ?? (readPackageJson(folder).jest ? "package.json" : undefined);
}

function namesPreset(folder: string, config: string | undefined): config is string {
  if (config === undefined) return false;
  const source =
    config === "package.json"
      ? JSON.stringify(readPackageJson(folder).jest)
      : textIfThere(path.join(folder, config));
  return new RegExp(`["'\`]${PRESET}["'\`/]`).test(source ?? "");
}

/** The config of the features, if it is not the one that Jest finds by itself from `folder`. */
export function findSideConfig(folder: string): string | undefined {
  const usual = existingConfig(folder);
  if (namesPreset(folder, usual)) return undefined;
  const side = SIDE_CONFIGS.find((name) => namesPreset(folder, name));
  if (side) return path.join(folder, side);
  const isRoot = usual !== undefined || fs.existsSync(path.join(folder, "package.json"));
  return isRoot || path.dirname(folder) === folder
    ? undefined
    : findSideConfig(path.dirname(folder));
}

function hasUnitTests(folder: string): boolean {
  const ignore = ["**/node_modules", "**/vendor"];
  return globSync(UNIT_TESTS, { cwd: folder, ignore }).length > 0;
}

/**
 * The config that holds the preset, or is to. Tests that the project already has must not come
 * under it, even those that run without any config.
 */
export function configNameIn(folder: string): { name: string; isSide: boolean } {
  const usual = existingConfig(folder);
  if (namesPreset(folder, usual)) return { name: usual, isSide: false };
  const side = SIDE_CONFIGS.find((name) => namesPreset(folder, name));
  if (side) return { name: side, isSide: true };
  if (!usual && !hasUnitTests(folder)) return { name: "jest.config.js", isSide: false };

  const free = SIDE_CONFIGS.find((name) => !fs.existsSync(path.join(folder, name)));
  if (free) return { name: free, isSide: true };
  throw new Failure(`${SIDE_CONFIGS.join(" and ")} are both taken. Rename one of them.`);
}

/** Data as JavaScript, in the way that a person would write it. */
export function toCode(value: unknown, margin = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${margin}  `;
  const keyOf = (key: string): string => (/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key));
  const items = Array.isArray(value)
    ? value.map((item) => toCode(item, inner))
    : Object.entries(value)
        .filter(([, child]) => child !== undefined)
        .map(([key, child]) => `${keyOf(key)}: ${toCode(child, inner)}`);

  const [open, close, padding] = Array.isArray(value) ? ["[", "]", ""] : ["{", "}", " "];
  const oneLine = open + padding + items.join(", ") + padding + close;
  if (margin && oneLine.length < 70 && !oneLine.includes("\n")) return oneLine;
  return [open, ...items.map((item) => `${inner}${item},`), margin + close].join("\n");
}

/** JavaScript, because a TypeScript config needs a loader on Node 20. */
export function configSource(folder: string, code: string): string {
  const exporter =
    readPackageJson(folder).type === "module" ? "export default" : "module.exports =";
  return `/** @type {import("jest").Config} */\n${exporter} ${code};\n`;
}
