import path from "node:path";
import { TestStepResultStatus, type Envelope } from "@cucumber/messages";
import { featureFrom } from "../gherkin/feature";
import type { Attempt, StepRecord } from "./attempt";
import { featureMessages } from "./feature-messages";

const HARMLESS = [TestStepResultStatus.PASSED, TestStepResultStatus.SKIPPED];

/** Whether a scenario has failed for good. */
export function hasFailure(envelopes: Envelope[]): boolean {
  const finished = envelopes.flatMap(({ testCaseFinished }) => testCaseFinished ?? []);
  const retried = new Set(
    finished.filter((each) => each.willBeRetried).map((each) => each.testCaseStartedId),
  );
  return envelopes
    .flatMap(({ testStepFinished }) => testStepFinished ?? [])
    .filter(({ testCaseStartedId }) => !retried.has(testCaseStartedId))
    .some(({ testStepResult }) => !HARMLESS.includes(testStepResult.status));
}

/**
 * A failure that belongs to no scenario, as a scenario of its own: that is the one form that every
 * formatter counts. The message must hold no secret.
 */
export function failedFileMessages(file: string, rootDir: string, message: string): Envelope[] {
  const subject = file === rootDir ? "The run" : path.relative(rootDir, file);
  const source = `Feature: ${subject.replace(/\s/g, " ")}\n  Scenario: Failure outside any scenario\n    * it runs without a fault\n`;
  const feature = featureFrom(source, path.join(rootDir, `${subject} (failure)`), rootDir);
  const idle: StepRecord = {
    status: "SKIPPED",
    startedAt: Date.now(),
    durationMs: 0,
    attachments: [],
  };
  const error = { message: message.trim().replace(/^Error: /, "") };
  const steps: StepRecord[] = [{ ...idle, status: "FAILED", error }];
  const attempts: Attempt[] = [{ before: idle, steps, after: idle, otherErrors: [] }];
  const cases = feature.scenarios.map((scenario) => ({ scenario, attempts }));
  return featureMessages(feature, cases);
}
