import path from "node:path";
import type { Envelope } from "@cucumber/messages";
import { coverageShortfall, describeCoverage } from "../coverage/operations";
import { Failure } from "../errors/failure";
import { displayPath } from "../files/paths";
import { failedFileMessages } from "../report/failed-file";
import { mergeRuns, type MergedRun } from "../report/merge";
import { runMessages } from "../report/run-messages";
import { FORMATS, writeReport, type Format } from "../report/write";
import { count } from "../text/words";
import { FINDINGS, FINE, type ExitCode } from "./exit-codes";
import { expandPaths } from "./files";
import { openProjects } from "./jest-projects";
import { print } from "./print";

type Targets = Partial<Record<Format, string>>;

/** The configured messages file is left out: it is likely to be a shard's own. */
async function configuredTargets(config: string | undefined): Promise<Targets> {
  const projects = await openProjects(config);
  const configured = projects.find(({ settings }) => settings.reports)?.settings.reports;
  const { html, junit, coverage } = configured ?? {};
  return (html ?? junit ?? coverage) ? { html, junit, coverage } : { html: "reports/report.html" };
}

async function targetsFor(
  files: string[],
  { config, ...flags }: Targets & { config?: string },
): Promise<Targets> {
  const targets = Object.keys(flags).length > 0 ? flags : await configuredTargets(config);
  const clash = Object.values(targets).find(
    (target) => target && files.includes(path.resolve(target)),
  );
  if (clash)
    throw new Failure(`${clash} is one of the files to merge, so it cannot be written to.`);
  return targets;
}

async function writeTargets(targets: Targets, messages: Envelope[]): Promise<string[]> {
  const lines = [];
  for (const format of FORMATS) {
    const target = targets[format];
    if (!target) continue;
    await writeReport(format, path.resolve(target), messages);
    lines.push(`Wrote ${displayPath(path.resolve(target))}.`);
  }
  return lines;
}

function summary({ envelopes, outcome }: MergedRun, files: string[]): string {
  const scenarios = envelopes.filter(({ testCase }) => testCase).length;
  const verdict = outcome.success ? "none failed" : "the run has failures";
  return `Merged ${count(scenarios, "scenario")} from ${count(files.length, "file")}: ${verdict}.`;
}

export async function report(
  given: string[],
  options: Targets & { config?: string },
): Promise<ExitCode> {
  const files = expandPaths(given, "**/*.ndjson");
  if (files.length === 0) throw new Failure(`There is no .ndjson file in ${given.join(", ")}.`);
  const merged = mergeRuns(files);
  const { envelopes, coverages, outcome } = merged;
  const targets = await targetsFor(files, options);

  const shortfalls = coverages.flatMap((coverage) => coverageShortfall(coverage) ?? []);
  const problems = [...merged.problems, ...shortfalls];
  const success = outcome.success && problems.length === 0;
  const root = process.cwd();
  const failure = problems.length > 0 ? failedFileMessages(root, root, problems.join("\n")) : [];
  const messages = runMessages([...envelopes, ...failure], coverages, { ...outcome, success });
  const written = await writeTargets(targets, messages);
  const lines = [summary(merged, files), ...written].join("\n");
  print(lines, ...coverages.map(describeCoverage), ...problems);
  return success ? FINE : FINDINGS;
}
