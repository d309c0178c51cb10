import fs from "node:fs";
import path from "node:path";
import { Failure, messageOf, userFrames } from "../../errors/failure";
import { OptionFailure } from "../../errors/option-failure";
import { displayPath } from "../../files/paths";
import { DEFAULT_STEPS, type Settings } from "../../options/settings";
import { quote } from "../../text/words";
import { runnerMissing, suiteOf } from "./suites";

export function findStepFiles({ steps, rootDir }: Pick<Settings, "steps" | "rootDir">): string[] {
  const isDefault = steps.join() === DEFAULT_STEPS;
  if (isDefault && !fs.existsSync(path.join(rootDir, "features/steps"))) return [];
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  // A file's own path may hold characters that mean something in a glob.
  const isFile = (glob: string): boolean =>
    fs.statSync(path.resolve(rootDir, glob), { throwIfNoEntry: false })?.isFile() ?? false;
  const ignore = ["**/node_modules/**", "**/*.d.{ts,mts,cts}", "**/*.{test,spec}.*"];
  const found = globSync(
    steps.filter((glob) => !isFile(glob)),
    { cwd: rootDir, absolute: true, ignore },
  ).filter((file) => /\.[cm]?[jt]sx?$/.test(file));
  const files = [
    ...new Set(
      [...steps.filter(isFile), ...found.sort()].map((file) => path.resolve(rootDir, file)),
    ),
  ];
  // Without its step files a suite would lose its hooks and overrides in silence.
  if (
    files.length === 0 &&
    steps.length > 0 &&
    !steps.some((glob) => glob.startsWith("features/steps/"))
  ) {
    throw new OptionFailure(
      `"steps" matches no file: ${steps.map((glob) => quote(glob)).join(", ")}, below ${rootDir}.`,
    );
  }
  return files;
}

export function stepFilesOf(sandbox: typeof globalThis): string[] {
  const { workerConfig } = suiteOf(sandbox);
  if (!workerConfig) throw runnerMissing("Feature files need");
  return workerConfig.stepFiles;
}

const REAL_MODULES = "or run Jest with real ES modules: NODE_OPTIONS=--experimental-vm-modules";

/**
 * Step files are compiled to CommonJS, and Jest's own words for what that cannot do run to a page.
 */
export function explainLoadFailure(error: unknown, stepFile: string): unknown {
  const { code, stack = "" } = Object(error) as { code?: string; stack?: string };
  const text = `${messageOf(error)}\n${stack}`;
  const name = `The step file ${displayPath(stepFile)}`;
  if (
    /await is only valid in async|await is not defined|top.level await|\bawait\b.*\n *\^{5}\n/i.test(
      text,
    )
  ) {
    return new Failure(
      `${name}, or a file that it imports, uses top-level await, which CommonJS does not have.\nMove that code into a BeforeAll hook, ${REAL_MODULES}.`,
    );
  }
  if (
    code === "ERR_REQUIRE_ESM" ||
    /Cannot use import statement outside|Unexpected token 'export'|Cannot use 'import.meta'|Must use import to load/.test(
      text,
    )
  ) {
    const packageName =
      /node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/.][^\\/]*)[\\/](?!.*node_modules)/.exec(
        text.split(/\n\s+at /)[0]?.replace(/.*(jest-runtime|@jest).*/g, "") ?? "",
      )?.[1];
    const pattern = `transformIgnorePatterns: ["/node_modules/(?!${packageName ?? "its-name"}/)"]`;
    return new Failure(
      `${name} imports ${packageName ?? "a package"}, which is an ES module only.\nLet Jest compile it with ${pattern}, ${REAL_MODULES}.`,
    );
  }
  // The frames of the transformed feature file would make Jest show the feature's first lines as
  // the fault.
  const isKept = (line: string): boolean =>
    !/^\s+at /.test(line) || (userFrames(line).length > 0 && !line.includes(".feature:"));
  return stack
    ? Object.assign(error as Error, { stack: stack.split("\n").filter(isKept).join("\n") })
    : error;
}
