import path from "node:path";
import {
  AttachmentContentEncoding,
  HookType,
  SourceMediaType,
  TestStepResultStatus,
  type Envelope,
  type TestStepResult,
} from "@cucumber/messages";
import { featureFrom, idGenerator, type Feature, type Scenario } from "../gherkin/feature";
import { escapeControls } from "../output/terminal";
import type { Outcome, Problem, ScenarioRun } from "../runtime/scenario-run";
import type { Secrets } from "../secrets/secrets";
import { toTime } from "./time";

type Run = Pick<ScenarioRun, "scenario" | "before" | "steps" | "after">;
type Explain = (problems: Problem[], scenario: Scenario) => Pick<Error, "message" | "stack">;

/** The fields of messages that hold the user's or the server's words. */
const TEXT_FIELDS = new Set([
  "data",
  "name",
  "description",
  "text",
  "value",
  "content",
  "body",
  "message",
  "stackTrace",
]);

function resultOf(
  { status, durationMs, problems }: Outcome,
  scenario: Scenario,
  explain: Explain,
): TestStepResult {
  const result = { status: TestStepResultStatus[status], duration: toTime(durationMs) };
  if (problems.length === 0) return result;
  const { message, stack = message } = explain(problems, scenario);
  // Cucumber's formatters show the exception's message and then its stack.
  const exception = {
    type: "Error",
    message: message.split("\n", 1)[0],
    stackTrace: stack.replace(/^Error: /, ""),
  };
  return { ...result, message: exception.stackTrace, exception };
}

function runMessages(
  { scenario, before, steps, after }: Run,
  hookIds: [string, string],
  newId: () => string,
  explain: Explain,
): Envelope[] {
  const [testCaseId, testCaseStartedId] = [newId(), newId()];
  const hook = (outcome: Outcome, hookId: string) =>
    outcome.status === "SKIPPED" ? [] : [{ outcome, testStep: { id: newId(), hookId } }];
  const parts = [
    ...hook(before, hookIds[0]),
    ...steps.map((outcome, index) => ({
      outcome,
      testStep: {
        id: newId(),
        pickleStepId: scenario.steps[index]?.id,
        stepDefinitionIds: [],
        stepMatchArgumentsLists: [],
      },
    })),
    ...hook(after, hookIds[1]),
  ];
  let clock = before.startedAt;
  const stepMessages = parts.flatMap(({ outcome, testStep }): Envelope[] => {
    const ids = { testCaseStartedId, testStepId: testStep.id };
    const attach =
      (mediaType: string, fileName?: string) =>
      (body: string): Envelope => ({
        attachment: {
          ...ids,
          body,
          mediaType,
          fileName,
          contentEncoding: AttachmentContentEncoding.IDENTITY,
        },
      });
    const started = (clock = Math.max(clock, outcome.startedAt));
    clock += outcome.durationMs;
    return [
      { testStepStarted: { ...ids, timestamp: toTime(started) } },
      ...outcome.exchanges.map(attach("text/plain", "HTTP exchange")),
      ...outcome.printed.map(attach("text/x.cucumber.log+plain")),
      {
        testStepFinished: {
          ...ids,
          testStepResult: resultOf(outcome, scenario, explain),
          timestamp: toTime(clock),
        },
      },
    ];
  });
  return [
    {
      testCase: {
        id: testCaseId,
        pickleId: scenario.pickle.id,
        testSteps: parts.map(({ testStep }) => testStep),
      },
    },
    {
      testCaseStarted: {
        id: testCaseStartedId,
        testCaseId,
        attempt: 0,
        workerId: process.env.JEST_WORKER_ID,
        timestamp: toTime(before.startedAt),
      },
    },
    ...stepMessages,
    { testCaseFinished: { testCaseStartedId, timestamp: toTime(clock), willBeRetried: false } },
  ];
}

/**
 * The Cucumber messages of one feature file, without secrets, and without characters that XML
 * cannot hold.
 */
export function featureMessages(
  { source, document }: Feature,
  runs: Run[],
  explain: Explain,
  secrets: Secrets,
): Envelope[] {
  if (runs.length === 0) return [];
  const newId = idGenerator();
  const hookIds: [string, string] = [newId(), newId()];
  const envelopes: Envelope[] = [
    {
      source: {
        uri: document.uri ?? "",
        data: source,
        mediaType: SourceMediaType.TEXT_X_CUCUMBER_GHERKIN_PLAIN,
      },
    },
    { gherkinDocument: document },
    ...runs.map(({ scenario }) => ({ pickle: scenario.pickle })),
    {
      hook: {
        id: hookIds[0],
        name: "Before hooks",
        type: HookType.BEFORE_TEST_CASE,
        sourceReference: {},
      },
    },
    {
      hook: {
        id: hookIds[1],
        name: "Clean-up and After hooks",
        type: HookType.AFTER_TEST_CASE,
        sourceReference: {},
      },
    },
    ...runs.flatMap((run) => runMessages(run, hookIds, newId, explain)),
  ];
  const clean = (key: string, value: unknown): unknown =>
    typeof value === "string" && TEXT_FIELDS.has(key)
      ? escapeControls(secrets.hide(value)).toWellFormed()
      : value;
  return envelopes.map((envelope) => JSON.parse(JSON.stringify(envelope, clean)) as Envelope);
}

export function hasFailure(envelopes: Envelope[]): boolean {
  const harmless: (string | undefined)[] = [
    undefined,
    TestStepResultStatus.PASSED,
    TestStepResultStatus.SKIPPED,
  ];
  return envelopes.some(
    ({ testStepFinished }) => !harmless.includes(testStepFinished?.testStepResult.status),
  );
}

/**
 * A failure that belongs to no scenario, as a scenario of its own: that is the one form that every
 * formatter counts.
 */
export function failedFileMessages(
  file: string,
  rootDir: string,
  message: string,
  secrets: Secrets,
): Envelope[] {
  const subject = file === rootDir ? "The run" : path.relative(rootDir, file);
  const source = `Feature: ${subject.replace(/\s/g, " ")}\n  Scenario: Failure outside any scenario\n    * it runs without a fault\n`;
  const feature = featureFrom(source, path.join(rootDir, `${subject} (failure)`), rootDir);
  const idle: Outcome = {
    status: "SKIPPED",
    startedAt: Date.now(),
    durationMs: 0,
    problems: [],
    printed: [],
    exchanges: [],
  };
  const steps: Outcome[] = [
    { ...idle, status: "FAILED", problems: [{ error: message, earlier: [] }] },
  ];
  return featureMessages(
    feature,
    feature.scenarios.map((scenario) => ({ scenario, before: idle, steps, after: idle })),
    () => ({ message: message.trim() }),
    secrets,
  );
}
