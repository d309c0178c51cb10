import fs from "node:fs";
import path from "node:path";
import { readPackageJson } from "./files";

/** Where the folder's Jest config is, if it has one. Jest refuses to run with two. */
export function existingConfig(folder: string): string | undefined {
  const file = fs
    .readdirSync(folder)
    .find((name) => /^jest\.config\.([cm]?[jt]s|json)$/.test(name));
  return file ?? (readPackageJson(folder).jest ? "package.json" : undefined);
}

/** Data as JavaScript, in the way that a person would write it. */
export function toCode(value: unknown, margin = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const inner = `${margin}  `;
  const entries = Object.entries(value).filter(([, child]) => child !== undefined);
  const items = entries.map(
    ([key, child]) =>
      (isList ? "" : `${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}: `) +
      toCode(child, inner),
  );
  const oneLine = isList ? `[${items.join(", ")}]` : `{ ${items.join(", ")} }`;
  if (margin && oneLine.length < 70 && !oneLine.includes("\n")) return oneLine;
  return `${isList ? "[" : "{"}\n${items.map((item) => `${inner}${item},\n`).join("")}${margin}${isList ? "]" : "}"}`;
}

/** JavaScript, because a TypeScript config needs a loader on Node 20. */
export function configSource(folder: string, code: string): string {
  const exporter =
    readPackageJson(path.resolve(folder)).type === "module" ? "export default" : "module.exports =";
  return `/** @type {import("jest").Config} */\n${exporter} ${code};\n`;
}
