// `openapi.baseline`: known violations pass. The workers note those that occur, and the main
// process sums them up and, under `jest -u`, writes the file.
import path from "node:path";
import { displayPath, relativePath } from "../../files/paths";
import type { HttpResponse } from "../../http/messages";
import type { OpenApiSettings } from "../../options/contracts";
import type { Run } from "../../run/folder";
import { RunNotes } from "../../run/notes";
import type { Secrets } from "../../secrets/secrets";
import { count, firstLines, indent } from "../../text/words";
import { memoize } from "../../util/memoize";
import type { Place } from "../place";
import { keyOf, readBaseline, writeBaseline, type KnownViolation } from "./baseline-file";
import { requestLine, type Inspection } from "./check";
import type { Finding } from "./findings";
import type { Contract } from "./model";

const UPDATING = "baseline update";
const LISTED = 50;
/** A segment of a path that is a number, a UUID or another long id. */
const ID = /(?<=\/)(?:\d+|(?=[^/]*\d)[^/]{12,})(?=\/|$)/g;

const occurred = new RunNotes<KnownViolation>("known-violations");
const knownKeys = new WeakMap<OpenApiSettings, Set<string>>();

/** The same wherever the project lies and the document is served. */
function nameOf({ document, pointer }: Place, { document: main }: Contract): string {
  const { file } = main.document;
  const other = document.file === file ? "" : relativePath(path.dirname(file), document.file);
  return `${other}#${pointer}`;
}

/** Drops the findings that the baseline lists, or all under `jest -u`, and notes them. */
export function withoutKnown(
  run: Run & { secrets: Secrets },
  contract: Contract,
  { route, findings }: Inspection,
  { request, status }: HttpResponse,
): Finding[] {
  const { openapi } = run.settings;
  const file = openapi?.baseline;
  if (!file || findings.length === 0) return findings;
  const known = memoize(
    knownKeys,
    openapi,
    () => new Set(readBaseline(file).violations.map(keyOf)),
  );
  const isUpdating = run.folder?.isClaimed(UPDATING);
  const operation =
    route?.operation.name ?? run.secrets.hideAlways(requestLine(request).replace(ID, "{id}"));
  const noted = new Set<string>();
  return findings.filter(({ place, path: written, stablePath }) => {
    if (!place) return true;
    const field = (stablePath?.() ?? written).replace(/\[\d+\]/g, "[]");
    const violation = { operation, status, schema: nameOf(place, contract), field };
    const key = keyOf(violation);
    if (!isUpdating && !known.has(key)) return true;
    if (!noted.has(key)) occurred.add(run, violation);
    noted.add(key);
    return false;
  });
}

/** In the main process, before anything starts. Throws if the file is no baseline. */
export function openBaseline(run: Run, file: string, updates: boolean): void {
  readBaseline(file);
  if (updates) run.folder?.claim(UPDATING);
}

/**
 * How much of the suite has run: a part that was chosen, every file but with skipped or failed
 * tests, or all of it. Only the last shows that a violation is gone.
 */
export type Extent = "part" | "unfinished" | "all";

function listed(heading: string, violations: KnownViolation[]): string[] {
  if (violations.length === 0) return [];
  const lines = violations.map(
    ({ operation, status, field, schema }) =>
      `${operation} → ${status}: ${field || "(root)"}  ${schema}`,
  );
  const text = heading.replace("%", count(lines.length, "violation"));
  return [text, indent(firstLines(lines.sort(), LISTED).join("\n"))];
}

function headingOfUnseen(extent: Extent, updates: boolean): string {
  if (extent !== "all")
    return "% did not occur. As some tests were skipped or failed, jest -u removes none:";
  return updates
    ? "Removed % that no longer occurred:"
    : "% no longer occurred. Run jest -u to remove:";
}

/** Updates the file under `jest -u`, and says what the run has met of it. */
export function closeBaseline(run: Run, file: string, extent: Extent): string | undefined {
  // Another shard may have written it since the start.
  const stored = readBaseline(file);
  const known = new Set(stored.violations.map(keyOf));
  const occurrences = occurred.all(run);
  const seen = new Map(occurrences.map((violation) => [keyOf(violation), violation]));
  const unseen =
    extent === "part" ? [] : stored.violations.filter((each) => !seen.has(keyOf(each)));
  const updates = run.folder?.isClaimed(UPDATING) ?? false;
  const added = updates ? [...seen.values()].filter((each) => !known.has(keyOf(each))) : [];
  if (updates) {
    const kept = stored.violations.filter((each) => extent !== "all" || seen.has(keyOf(each)));
    writeBaseline(file, stored, [...kept, ...added]);
  }
  if (seen.size + unseen.length === 0) return undefined;
  const lines = [...listed("Added %:", added), ...listed(headingOfUnseen(extent, updates), unseen)];
  const passed = `${count(seen.size, "known violation")} passed, ${count(occurrences.length, "time")} in all`;
  return [
    `OpenAPI baseline ${displayPath(file)}: ${passed}.`,
    ...lines.map((line) => indent(line)),
  ].join("\n");
}
