import path from "node:path";
import { isOpenApi, isTypesFile } from "../contracts/named-schemas";
import { fetchDocument, parseFetched } from "../contracts/openapi/fetch";
import { warnOfFlaws } from "../contracts/openapi/flaws";
import { contractIn } from "../contracts/openapi/read";
import { loadDocument, type Place } from "../contracts/place";
import { generateTypes } from "../contracts/types/generate";
import { Failure } from "../errors/failure";
import { statsOf } from "../files/paths";
import { readText } from "../files/read";
import { FINDINGS, FINE, type ExitCode } from "./exit-codes";
import { expandPaths, writeFile } from "./files";
import { openProjects } from "./jest-projects";
import { print, warn } from "./print";

/** The documents of the `openapi` option. Projects that name the same one share it. */
async function configuredDocuments(config: string | undefined): Promise<Place[]> {
  const documents = new Map<string, Place>();
  for (const project of await openProjects(config)) {
    const { settings } = project;
    const { url, path: file } = settings.openapi ?? {};
    if (url) {
      const text = await project.withRunningApi((baseUri) => fetchDocument(url, baseUri, settings));
      documents.set(text, parseFetched(text, url));
    } else if (file) documents.set(file, loadDocument(file));
  }
  return [...documents.values()];
}

async function documentsFor(schemas: string[], config: string | undefined): Promise<Place[]> {
  const url = schemas.find((name) => /^https?:\/\//i.test(name));
  if (url) throw new Failure('To make types of a served document, set the "openapi.url" option.');
  const files = expandPaths(schemas, "**/*.{json,yaml,yml}").sort();
  const documents = new Set([...(await configuredDocuments(config)), ...files.map(loadDocument)]);
  if (documents.size > 0) return [...documents];
  throw new Failure(
    'There is nothing to make types of. Name JSON Schema files, or set the "openapi" option.',
  );
}

function compare(text: string, file: string, out: string): ExitCode {
  const stats = statsOf(file);
  if (stats?.isFile() && readText(file) === text) {
    print(`${out} is up to date.`);
    return FINE;
  }
  warn(`${out} is ${stats ? "stale" : "missing"}. Run the same command without --check.`);
  return FINDINGS;
}

function save(text: string, file: string, out: string): ExitCode {
  const stats = statsOf(file);
  const isOurs = !stats || (stats.isFile() && (stats.size === 0 || isTypesFile(file)));
  if (!isOurs) {
    throw new Failure(
      `${out} was not written by this command, so it is left as it is. Name another file.`,
    );
  }
  writeFile(file, text);
  print(`Wrote ${out}.`);
  return FINE;
}

export async function types(
  schemas: string[],
  { out, check, config }: { out: string; check?: boolean; config?: string },
): Promise<ExitCode> {
  const file = path.resolve(out);
  if (!/\.[cm]?ts$/.test(file))
    throw new Failure(`--out must be a TypeScript file, and ${out} is none.`);
  const documents = await documentsFor(schemas, config);
  for (const document of documents.filter(isOpenApi))
    warnOfFlaws(contractIn(document), "What cannot be read gets the type unknown");
  const text = await generateTypes(documents, file);
  return check ? compare(text, file, out) : save(text, file, out);
}
