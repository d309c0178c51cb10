import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import type { Keyword } from "../../dsl/definitions";
import { Failure } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { readText } from "../../files/read";

export interface PhpStep {
  keyword: Keyword;
  pattern: string;
  place: string;
}

/** What the project's own context classes hold. */
export interface PhpContexts {
  steps: PhpStep[];
  /** Hooks and transformations, each with its place. */
  hooks: string[];
  /** The text of each class, by its short name. */
  sources: Map<string, string>;
}

const STEP =
  /@(Given|When|Then)[ \t]+(.+?)[ \t]*(?:\*\/.*)?$|#\[\s*(?:[\w\\]*\\)?(Given|When|Then)\(\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/gim;
const HOOK =
  /(?:@|#\[\s*(?:[\w\\]*\\)?)((?:Before|After)(?:Suite|Feature|Scenario|Step)|Transform)\b/g;

export function readPhpContexts(base: string): PhpContexts {
  const contexts: PhpContexts = { steps: [], hooks: [], sources: new Map() };
  for (const file of globSync("**/*.php", {
    cwd: base,
    absolute: true,
    ignore: ["**/vendor", "**/node_modules", "var"],
  }).sort()) {
    const text = readText(file);
    if (!/Context|Behat|@(Given|When|Then)\b/.test(text)) continue;
    const placeOf = ({ index }: RegExpExecArray): string =>
      `${displayPath(file)}:${text.slice(0, index).split("\n").length}`;
    contexts.sources.set(path.basename(file, ".php"), text);
    for (const match of text.matchAll(STEP)) {
      const [, annotated, annotation, attributed, single, double] = match;
      const keyword =
        (["Given", "When", "Then"] as const).find(
          (word) => word.toLowerCase() === (annotated ?? attributed)?.toLowerCase(),
        ) ?? "Given";
      contexts.steps.push({
        keyword,
        pattern:
          annotation ??
          single?.replace(/\\(['\\])/g, "$1") ??
          double?.replace(/\\(["\\$])/g, "$1") ??
          "",
        place: placeOf(match),
      });
    }
    for (const match of text.matchAll(HOOK))
      contexts.hooks.push(`${match[1]} at ${placeOf(match)}`);
  }
  return contexts;
}

interface Composer {
  require?: Record<string, string>;
  "require-dev"?: Record<string, string>;
  packages?: { name: string; version: string }[];
  "packages-dev"?: { name: string; version: string }[];
}

function readComposer(file: string): Composer {
  try {
    return fs.existsSync(file) ? (JSON.parse(readText(file)) as Composer) : {};
  } catch (error) {
    throw new Failure(`${displayPath(file)} is not valid JSON: ${(error as Error).message}`);
  }
}

/** The version of each Composer package: the locked one, or else the wanted range. */
export function readPackages(base: string): Map<string, string> {
  const folder =
    [base, path.dirname(base), process.cwd()].find((each) =>
      fs.existsSync(path.join(each, "composer.json")),
    ) ?? base;
  const [wanted, locked] = [
    readComposer(path.join(folder, "composer.json")),
    readComposer(path.join(folder, "composer.lock")),
  ];
  const versions = [...(locked.packages ?? []), ...(locked["packages-dev"] ?? [])].map(
    ({ name, version }) => [name, version] as const,
  );
  return new Map([...Object.entries({ ...wanted.require, ...wanted["require-dev"] }), ...versions]);
}
