import type { Envelope } from "@cucumber/messages";
import type { Config } from "@jest/types";
import { coverageShortfall, describeCoverage } from "../../contracts/openapi/coverage";
import { forDisplay } from "../../output/terminal";
import { Secrets } from "../../secrets/secrets";
import type { RunFolder } from "../run-folder";
import { isFeature, type Project } from "./project";

export interface RunSummary {
  globalConfig: Config.GlobalConfig;
  folder: RunFolder;
  startedAt: number;
  /** Jest's message for each file that failed. */
  failures: Map<string, string>;
  wasCutShort: boolean;
}

function messagesOf(
  { id, settings, tests }: Project,
  { folder, failures }: RunSummary,
): Envelope[] {
  const { failedFileMessages, hasFailure } =
    require("../../report/feature-messages") as typeof import("../../report/feature-messages");
  const byFile = new Map(
    folder
      .notes<{ file: string; envelopes: Envelope[] }>(id, "messages")
      .map(({ file, envelopes }) => [file, envelopes]),
  );
  const secrets = new Secrets(settings);
  const files = new Set([
    ...tests.map(({ path }) => path).sort(),
    settings.openapi?.path ?? "",
    settings.rootDir,
  ]);
  return [...files].flatMap((file) => {
    const envelopes = byFile.get(file) ?? [];
    const failure = failures.get(file);
    // A file can fail outside its scenarios, and a report that is all green would then be a lie.
    if (failure === undefined || hasFailure(envelopes)) return envelopes;
    const message =
      isFeature(file) || !tests.some(({ path }) => path === file)
        ? forDisplay(failure, secrets)
        : "This Jest test file failed. See Jest's output.";
    return [...envelopes, ...failedFileMessages(file, settings.rootDir, message, secrets)];
  });
}

/**
 * Prints the coverage and writes the reports. Returns why the coverage fails the run, by document.
 */
export async function closeProjects(
  projects: Project[],
  run: RunSummary,
): Promise<Map<Project, string>> {
  const shortfalls = new Map<Project, string>();
  const reported = [];
  for (const project of projects) {
    const { openapi, reports } = project.settings;
    const coverage =
      openapi && !run.wasCutShort && !project.isFiltered(run.globalConfig)
        ? project.coverage()
        : undefined;
    // A shard's coverage is for `behat-api-jest report` to merge and judge.
    if (coverage && !run.globalConfig.shard) {
      process.stderr.write(`\n${describeCoverage(coverage)}\n`);
      const shortfall = coverageShortfall(coverage);
      if (shortfall) {
        shortfalls.set(project, shortfall);
        run.failures.set(openapi?.path ?? "", shortfall);
      }
    }
    if (reports) reported.push({ reports, envelopes: messagesOf(project, run), coverage });
  }
  if (reported.length === 0) return shortfalls;

  const { runMessages } =
    require("../../report/run-messages") as typeof import("../../report/run-messages");
  const { FORMATS, writeReport } =
    require("../../report/write") as typeof import("../../report/write");
  const outcome = {
    startedAt: run.startedAt,
    finishedAt: Date.now(),
    success: run.failures.size === 0,
  };
  for (const format of FORMATS) {
    // Projects that name one file share it.
    for (const file of new Set(reported.flatMap(({ reports }) => reports[format] ?? []))) {
      const parts = reported.filter(({ reports }) => reports[format] === file);
      await writeReport(
        format,
        file,
        runMessages(
          parts.flatMap(({ envelopes }) => envelopes),
          parts.flatMap(({ coverage }) => coverage ?? []),
          outcome,
        ),
      );
    }
  }
  return shortfalls;
}
