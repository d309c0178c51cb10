import fs from "node:fs";
import path from "node:path";
import { readManifest } from "../files";
import { Contexts } from "./contexts";
import { readClasses } from "./php/classes";

/** The PHP project that is being moved. */
export interface Project {
  base: string;
  contexts: Contexts;
  /** The version of each Composer package: the locked one, or else the wanted range. */
  packages: Map<string, string>;
  /** What the user must see to. */
  todo: Set<string>;
  /** What the user should know, and need not act on. */
  notes: Set<string>;
}

type ComposerJson = Record<"require" | "require-dev", Record<string, string>>;
type ComposerLock = Record<"packages" | "packages-dev", { name: string; version: string }[]>;

function readPackages(base: string): Map<string, string> {
  const hasComposer = (folder: string): boolean =>
    fs.existsSync(path.join(folder, "composer.json"));
  const folder = [base, path.dirname(base), process.cwd()].find(hasComposer) ?? base;
  const wanted = readManifest<ComposerJson>(path.join(folder, "composer.json"));
  const locked = readManifest<ComposerLock>(path.join(folder, "composer.lock"));
  const packages = new Map(Object.entries({ ...wanted.require, ...wanted["require-dev"] }));
  for (const { name, version } of [...(locked.packages ?? []), ...(locked["packages-dev"] ?? [])]) {
    packages.set(name, version);
  }
  return packages;
}

export function readProject(base: string, todo: Set<string>): Project {
  const contexts = new Contexts(readClasses(base, todo));
  return { base, contexts, packages: readPackages(base), todo, notes: new Set() };
}
