import type { Envelope } from "@cucumber/messages";
import type { Config } from "@jest/types";
import type { Coverage } from "../../coverage/operations";
import { failedFileMessages, hasFailure } from "../../report/failed-file";
import { runMessages } from "../../report/run-messages";
import { shardMessage } from "../../report/shards";
import { coveragePage, FORMATS, writeReport } from "../../report/write";
import { hideConfigured } from "../hiding";
import { messageNotes } from "../worker-config";
import type { Project } from "./project";
import { suitesOf } from "./suite-files";

export interface ClosedProject {
  project: Project;
  coverage?: Coverage;
}

/** A file can fail outside its scenarios, and a report that is all green would then be a lie. */
function failureMessages(project: Project, file: string, reported: Envelope[]): Envelope[] {
  const { settings, failures, plainTests } = project;
  const failure = failures.get(file);
  if (!failure || (!failure.isOutsideTests && hasFailure(reported))) return [];
  // Nothing has hidden the secrets in a plain test's message.
  const message = plainTests.some(({ path }) => path === file)
    ? "This Jest test file failed. See Jest's output."
    : hideConfigured(failure.message, [settings]);
  return failedFileMessages(file, settings.rootDir, message);
}

function messagesOf(project: Project): Envelope[] {
  const notes = messageNotes.all(project);
  const byFile = new Map(notes.map(({ file, envelopes }) => [file, envelopes]));
  const tests = project.tests.map(({ path }) => path).sort();
  return [...new Set([...tests, ...project.failures.keys()])].flatMap((file) => {
    const reported = byFile.get(file) ?? [];
    return [...reported, ...failureMessages(project, file, reported)];
  });
}

function shardMessages(closed: ClosedProject[], { shard }: Config.GlobalConfig): Envelope[] {
  if (!shard) return [];
  const files = closed.flatMap(({ project }) => suitesOf(project.context)).length;
  return [shardMessage({ index: shard.shardIndex, count: shard.shardCount, files })];
}

export async function writeReports(
  closed: ClosedProject[],
  globalConfig: Config.GlobalConfig,
  startedAt: number,
): Promise<void> {
  const success = closed.every(({ project }) => project.failures.size === 0);
  const outcome = { startedAt, finishedAt: Date.now(), success };
  const shard = shardMessages(closed, globalConfig);
  const reported = closed.flatMap(({ project, coverage }) => {
    const { reports } = project.settings;
    if (!reports) return [];
    const tested = reports.coverage ? [coveragePage().coverageMessage(project)] : [];
    return { reports, coverage, envelopes: [...messagesOf(project), ...tested] };
  });
  for (const format of FORMATS) {
    // Projects that name one file share it.
    for (const file of new Set(reported.flatMap(({ reports }) => reports[format] ?? []))) {
      const parts = reported.filter(({ reports }) => reports[format] === file);
      const envelopes = [...parts.flatMap((part) => part.envelopes), ...shard];
      const coverages = parts.flatMap(({ coverage }) => coverage ?? []);
      await writeReport(format, file, runMessages(envelopes, coverages, outcome));
    }
  }
}
