import fs from "node:fs";
import path from "node:path";
import { generateTypes } from "../contracts/generate-types";
import { isTypesFile } from "../contracts/named-schemas";
import { Failure } from "../errors/failure";
import { readText } from "../files/read";
import { FINDINGS, FINE, type ExitCode } from "./exit-codes";
import { expandPaths, writeFile } from "./files";
import { openProjects } from "./jest-projects";
import { print, warn } from "./print";

export async function types(
  schemas: string[],
  { out, check, config }: { out: string; check?: boolean; config?: string },
): Promise<ExitCode> {
  const file = path.resolve(out);
  const documents = (await openProjects(config)).flatMap(
    ({ settings }) => settings.openapi?.path ?? [],
  );
  const sources = [
    ...new Set([...documents, ...expandPaths(schemas, "**/*.{json,yaml,yml}").sort()]),
  ];
  if (sources.length === 0)
    throw new Failure(
      'There is nothing to make types of. Name JSON Schema files, or set the "openapi" option.',
    );
  if (!/\.[cm]?ts$/.test(file))
    throw new Failure(`--out must be a TypeScript file, and ${out} is none.`);
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  const text = await generateTypes(sources, file);

  if (check) {
    const isCurrent = stats?.isFile() && readText(file) === text;
    if (isCurrent) print(`${out} is up to date.`);
    else warn(`${out} is ${stats ? "stale" : "missing"}. Run the same command without --check.`);
    return isCurrent ? FINE : FINDINGS;
  }
  if (stats && !(stats.isFile() && (stats.size === 0 || isTypesFile(file))))
    throw new Failure(
      `${out} was not written by this command, so it is left as it is. Name another file.`,
    );
  writeFile(file, text);
  print(`Wrote ${out}.`);
  return FINE;
}
