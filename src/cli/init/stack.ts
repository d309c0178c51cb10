// What the project in the current folder is made of. Its files are read, and none of them is run.
import { createRequire } from "node:module";
import path from "node:path";
import { globSync } from "tinyglobby";
import { isFile } from "../../files/paths";
import { readManifest, readPackageJson, textIfThere } from "../files";

export interface Stack {
  /** The names in package.json, of all kinds of dependency. */
  packages: ReadonlySet<string>;
  usesTypeScript: boolean;
  isEsModule: boolean;
  /** The installed version, or else the lowest that package.json allows. */
  jestVersion?: string;
  /** The variables in files such as .env.example. The real .env is not read. */
  variables: ReadonlyMap<string, string>;
}

function installedVersion(name: string): string | undefined {
  try {
    const manifest = createRequire(path.resolve("package.json")).resolve(`${name}/package.json`);
    return readManifest<{ version: string }>(manifest).version;
  } catch {
    return undefined;
  }
}

function exampleVariables(): Map<string, string> {
  const files = globSync("{.env,env}*{example,sample,template,dist}*", { dot: true }).sort();
  const lines = files.flatMap((file) => [
    ...(textIfThere(file) ?? "").matchAll(/^(?:export )?([A-Z]\w*) *= *["']?(.*)/gm),
  ]);
  return new Map(lines.map(([, name = "", value = ""]) => [name, value]));
}

export function readStack(): Stack {
  const { dependencies, devDependencies, type } = readPackageJson(".");
  const ranges = { ...dependencies, ...devDependencies };
  const packages = new Set(Object.keys(ranges));
  return {
    packages,
    usesTypeScript: packages.has("typescript") || isFile("tsconfig.json"),
    isEsModule: type === "module",
    jestVersion: installedVersion("jest") ?? /^[\^~]?(\d+[.\d]*)$/.exec(ranges.jest ?? "")?.[1],
    variables: exampleVariables(),
  };
}

/** What to do about a Jest that the preset cannot run in. */
export function adviceOnJest({ jestVersion, packages }: Stack): string | undefined {
  const [major = 30, minor = 0] = jestVersion?.split(".").map(Number) ?? [];
  if (major > 29 || (major === 29 && minor >= 7)) return undefined;
  const others = ["ts-jest", "babel-jest", "@types/jest"].filter((name) => packages.has(name));
  const latest = ["jest", ...others].map((name) => `${name}@latest`).join(" ");
  return `This project has Jest ${jestVersion}, and behat-api-jest needs 29.7 or 30. Update it first:\n\n  npm install --save-dev ${latest}`;
}
