import type { Envelope } from "@cucumber/messages";
import { COVERAGE_TYPE, mergeCoverage, type Coverage } from "../coverage/operations";
import { Failure } from "../errors/failure";
import { displayPath } from "../files/paths";
import { readText } from "../files/read";
import type { RunOutcome } from "./run-messages";
import { shardProblems } from "./shards";
import { fromTime } from "./time";

export interface MergedRun {
  envelopes: Envelope[];
  coverages: Coverage[];
  outcome: RunOutcome;
  /** Shards that are missing or given twice. */
  problems: string[];
}

const ADVICE = 'Give files that the "reports.messages" option wrote.';

function parseLine(line: string, place: string): Envelope[] {
  try {
    return line.trim() === "" ? [] : [Object(JSON.parse(line)) as Envelope];
  } catch {
    throw new Failure(`${place} is not a Cucumber message. ${ADVICE}`);
  }
}

function readMessages(file: string): Envelope[] {
  const name = displayPath(file);
  const lines = readText(file).split("\n");
  const envelopes = lines.flatMap((line, index) => parseLine(line, `${name}:${index + 1}`));
  const hasStart = envelopes.some(({ testRunStarted }) => testRunStarted);
  const hasEnd = envelopes.some(({ testRunFinished }) => testRunFinished);
  if (!hasStart || !hasEnd) throw new Failure(`${name} does not hold a whole run. ${ADVICE}`);
  return envelopes;
}

function coverageIn({ attachment }: Envelope): Coverage[] {
  if (attachment?.mediaType !== COVERAGE_TYPE) return [];
  const coverage = JSON.parse(attachment.body) as Coverage;
  if (coverage.version !== 1)
    throw new Failure("These messages come from a later behat-api-jest. Update it to merge them.");
  return [coverage];
}

/** Those of which a run has one, and a merge makes its own. */
function isAboutRun({ meta, testRunStarted, testRunFinished, attachment }: Envelope): boolean {
  const isCoverage = attachment?.mediaType === COVERAGE_TYPE;
  return isCoverage || Boolean(meta ?? testRunStarted ?? testRunFinished);
}

function idOf(envelopes: Envelope[]): string | undefined {
  return envelopes.find(({ testRunStarted }) => testRunStarted)?.testRunStarted?.id;
}

/** The messages of several runs as those of one. A copy of a run counts once. */
export function mergeRuns(files: string[]): MergedRun {
  const runs = files.map((file) => ({ file, envelopes: readMessages(file) }));
  const distinct = new Map(runs.map(({ file, envelopes }) => [idOf(envelopes) ?? file, envelopes]));
  const all = [...distinct.values()].flat();
  const starts = all.flatMap(({ testRunStarted }) => testRunStarted ?? []);
  const ends = all.flatMap(({ testRunFinished }) => testRunFinished ?? []);
  return {
    envelopes: all.filter((envelope) => !isAboutRun(envelope)),
    coverages: mergeCoverage(all.flatMap(coverageIn)),
    outcome: {
      startedAt: Math.min(...starts.map(({ timestamp }) => fromTime(timestamp))),
      finishedAt: Math.max(...ends.map(({ timestamp }) => fromTime(timestamp))),
      success: ends.every(({ success }) => success),
    },
    problems: shardProblems(runs),
  };
}
