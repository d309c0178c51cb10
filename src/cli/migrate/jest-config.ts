import path from "node:path";
import { relativePath } from "../../files/paths";
import type { SuitePlan } from "./plan";

function projectConfig(
  { paths, options }: Pick<SuitePlan, "paths" | "options">,
  base: string,
): object {
  const fromRoot = (file: string): string =>
    `<rootDir>/${relativePath(base, file)}`.replace(/\/$/, "");
  const glob = (file: string): string =>
    fromRoot(file).replace(/[()[\]{}]/g, "\\$&") +
    (file.endsWith(".feature") ? "" : "/**/*.feature");
  const outside = paths
    .filter((each) => path.relative(base, each).startsWith(".."))
    .map((each) => (each.endsWith(".feature") ? path.dirname(each) : each));
  return {
    preset: "behat-api-jest",
    roots: outside.length > 0 ? ["<rootDir>", ...outside.map(fromRoot)] : undefined,
    testMatch: [...new Set(paths.map(glob))],
    testEnvironmentOptions: { behatApi: options },
  };
}

/** One config if the suites differ only in their paths; otherwise a Jest project for each. */
export function jestConfigFor(suites: SuitePlan[], base: string): object {
  const isUniform = new Set(suites.map(({ options }) => JSON.stringify(options))).size <= 1;
  if (isUniform)
    return projectConfig(
      { paths: suites.flatMap(({ paths }) => paths), options: suites[0]?.options ?? {} },
      base,
    );
  return {
    projects: suites.map((suite) => ({ displayName: suite.name, ...projectConfig(suite, base) })),
  };
}
