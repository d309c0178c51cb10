import path from "node:path";
import { coverageShortfall, describeCoverage } from "../contracts/openapi/coverage";
import { Failure } from "../errors/failure";
import { displayPath } from "../files/paths";
import { mergeRuns } from "../report/merge";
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
  const { html, junit } =
    (await openProjects(config)).find(({ settings }) => settings.reports)?.settings.reports ?? {};
  return (html ?? junit) ? { html, junit } : { html: "reports/report.html" };
}

export async function report(
  given: string[],
  { config, ...flags }: Targets & { config?: string },
): Promise<ExitCode> {
  const files = expandPaths(given, "**/*.ndjson");
  if (files.length === 0) throw new Failure(`There is no .ndjson file in ${given.join(", ")}.`);
  const { envelopes, coverages, outcome } = mergeRuns(files);
  const targets = Object.keys(flags).length > 0 ? flags : await configuredTargets(config);
  const clash = Object.values(targets).find(
    (target) => target && files.includes(path.resolve(target)),
  );
  if (clash)
    throw new Failure(`${clash} is one of the files to merge, so it cannot be written to.`);

  const shortfalls = coverages.flatMap((coverage) => coverageShortfall(coverage) ?? []);
  const success = outcome.success && shortfalls.length === 0;
  const messages = runMessages(envelopes, coverages, { ...outcome, success });
  const scenarios = envelopes.filter(({ testCaseFinished }) => testCaseFinished).length;
  const lines = [
    `Merged ${count(scenarios, "scenario")} from ${count(files.length, "file")}: ${outcome.success ? "none failed" : "the run has failures"}.`,
  ];
  for (const format of FORMATS) {
    const target = targets[format];
    if (!target) continue;
    await writeReport(format, path.resolve(target), messages);
    lines.push(`Wrote ${displayPath(path.resolve(target))}.`);
  }
  print(lines.join("\n"), ...coverages.map(describeCoverage), ...shortfalls);
  return success ? FINE : FINDINGS;
}
