// The document of the `openapi` option. One from a URL is kept in the run's folder.
import fs from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { Failure, messageOf } from "../../errors/failure";
import type { OpenApiSettings } from "../../options/contracts";
import type { Run } from "../../run/folder";
import { memoize } from "../../util/memoize";
import { isDebugging } from "../../util/timeouts";
import { loadDocument, type Place } from "../place";
import { fetchDocument, parseFetched } from "./fetch";
import { warnIfNothingIsSecured, warnOfFlaws } from "./flaws";
import type { Contract } from "./model";
import { contractIn } from "./read";
import type { Mount } from "./routing";

/** How long the worker that fetches may need beyond the request's own limit. */
const GRACE_MS = 30_000;

type Fetched = { text: string } | { problem: string };

function fetchedFile({ folder }: Run): string {
  if (folder) return folder.file("openapi-document");
  throw new Failure(
    '"openapi.url" needs the runner of behat-api-jest. Add runner: "behat-api-jest/runner" to this Jest config.',
  );
}

let latest: { file: string; document: Place } | undefined;

function fetchedDocument(run: Run, url: string): Place {
  const file = fetchedFile(run);
  if (latest?.file === file) return latest.document;
  if (!fs.existsSync(file)) {
    throw new Failure(
      'The document of "openapi.url" has not been read yet. That happens when the app starts, with the first request to it.',
    );
  }
  const fetched = JSON.parse(fs.readFileSync(file, "utf8")) as Fetched;
  if ("problem" in fetched) throw new Failure(fetched.problem);
  latest = { file, document: parseFetched(fetched.text, url) };
  return latest.document;
}

const contracts = new WeakMap<OpenApiSettings, Contract>();

/** Looked up once for each test file. A rerun in watch mode has new settings, and looks again. */
export function configuredContract(run: Run): Contract | undefined {
  const { openapi } = run.settings;
  if (!openapi) return undefined;
  return memoize(contracts, openapi, () =>
    contractIn(openapi.url ? fetchedDocument(run, openapi.url) : loadDocument(openapi.path)),
  );
}

export const mountOf = (run: Run): Mount => ({
  baseUri: run.baseUri(),
  basePath: run.settings.openapi?.basePath,
});

async function waitFor(file: string, limitMs: number): Promise<void> {
  const deadline = performance.now() + limitMs;
  while (!fs.existsSync(file)) {
    if (performance.now() > deadline && !isDebugging())
      throw new Failure("The worker that was to fetch the OpenAPI document never did.");
    await pause(20);
  }
}

/** True for the one caller of a run that does the fetching. The others wait for it. */
async function fetchOnce(run: Run, url: string): Promise<boolean> {
  const file = fetchedFile(run);
  const unfinished = `${file}.unfinished`;
  if (!run.folder?.claim(file)) {
    await waitFor(file, run.settings.timeout + GRACE_MS);
    return false;
  }
  const fetched: Fetched = await fetchDocument(url, run.baseUri(), run.settings).then(
    (text) => ({ text }),
    (error: unknown) => ({ problem: messageOf(error) }),
  );
  fs.writeFileSync(unfinished, JSON.stringify(fetched));
  fs.renameSync(unfinished, file);
  return true;
}

/** Reads the document, from the API if need be, and warns of its flaws. */
export async function prepareContract(run: Run): Promise<void> {
  const url = run.settings.openapi?.url;
  const isFirst = !url || (await fetchOnce(run, url));
  const contract = configuredContract(run);
  if (!contract || !isFirst) return;
  warnOfFlaws(contract);
  if (run.settings.openapi?.checkSecurity) warnIfNothingIsSecured(contract);
}
