import type { Envelope } from "@cucumber/messages";
import { mergeCoverage, type Coverage } from "../contracts/openapi/coverage";
import { Failure } from "../errors/failure";
import { displayPath } from "../files/paths";
import { readText } from "../files/read";
import { COVERAGE_TYPE, type RunOutcome } from "./run-messages";
import { fromTime } from "./time";

interface MergedRun {
  envelopes: Envelope[];
  coverages: Coverage[];
  outcome: RunOutcome;
}

function readMessages(file: string): Envelope[] {
  const envelopes = readText(file)
    .split("\n")
    .flatMap((line, index) => {
      try {
        return line.trim() === "" ? [] : [Object(JSON.parse(line)) as Envelope];
      } catch {
        throw new Failure(
          `${displayPath(file)}:${index + 1} is not a Cucumber message. Give files that the "reports.messages" option wrote.`,
        );
      }
    });
  if (
    !envelopes.some(({ testRunStarted }) => testRunStarted) ||
    !envelopes.some(({ testRunFinished }) => testRunFinished)
  ) {
    throw new Failure(
      `${displayPath(file)} does not hold a whole run. Give files that the "reports.messages" option wrote.`,
    );
  }
  return envelopes;
}

function coverageIn({ attachment }: Envelope): Coverage[] {
  if (attachment?.mediaType !== COVERAGE_TYPE) return [];
  const coverage = JSON.parse(attachment.body) as Coverage;
  if (coverage.version !== 1)
    throw new Failure("These messages come from a later behat-api-jest. Update it to merge them.");
  return [coverage];
}

/** The messages of several runs as those of one. A run that is given twice counts once. */
export function mergeRuns(files: string[]): MergedRun {
  const runs = new Map(
    files
      .map(readMessages)
      .map((run, index) => [
        run.find(({ testRunStarted }) => testRunStarted)?.testRunStarted?.id ?? index,
        run,
      ]),
  );
  const all = [...runs.values()].flat();
  const [starts, ends] = [
    all.flatMap(({ testRunStarted }) => testRunStarted ?? []),
    all.flatMap(({ testRunFinished }) => testRunFinished ?? []),
  ];
  return {
    envelopes: all.filter(
      (envelope) =>
        !(envelope.meta ?? envelope.testRunStarted ?? envelope.testRunFinished) &&
        envelope.attachment?.mediaType !== COVERAGE_TYPE,
    ),
    coverages: mergeCoverage(all.flatMap(coverageIn)),
    outcome: {
      startedAt: Math.min(...starts.map(({ timestamp }) => fromTime(timestamp))),
      finishedAt: Math.max(...ends.map(({ timestamp }) => fromTime(timestamp))),
      success: ends.every(({ success }) => success),
    },
  };
}
