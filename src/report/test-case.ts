import {
  AttachmentContentEncoding,
  TestStepResultStatus,
  type Envelope,
  type TestStep,
  type TestStepResult,
} from "@cucumber/messages";
import type { Scenario } from "../gherkin/feature";
import type { Attachment } from "../suite/attachment";
import { LOG_TYPE, type Attempt, type ErrorText, type StepRecord } from "./attempt";
import { toTime } from "./time";

export interface TestCase {
  scenario: Scenario;
  attempts: Attempt[];
}

export type HookName = "before" | "after" | "other";

export interface Ids {
  next(): string;
  hooks: Record<HookName, string>;
}

/** A step or hook of a test case. All its attempts have the same ones. */
interface Part {
  testStep: TestStep;
  recordIn(attempt: Attempt): StepRecord;
}

const fullText = ({ message, stack = message }: ErrorText): string => stack.replace(/^Error: /, "");
const log = (content: string): Attachment => ({ content, mediaType: LOG_TYPE });

/**
 * Formatters give a scenario the worst status of its parts. This part makes that Jest's verdict,
 * where the steps alone would not.
 */
function otherRecord({ otherErrors, skipReason, steps, after }: Attempt): StepRecord {
  const record = { startedAt: after.startedAt, durationMs: 0, attachments: [] };
  const [first] = otherErrors;
  if (first) {
    const error = { message: first.message, stack: otherErrors.map(fullText).join("\n\n") };
    return { ...record, status: "FAILED", error };
  }
  const isSkipped = skipReason !== undefined || steps.length === 0;
  return { ...record, status: isSkipped ? "SKIPPED" : "PASSED" };
}

/** A hook that only another attempt ran must not make this one count as skipped. */
function hookRecord(record: StepRecord): StepRecord {
  return record.status === "SKIPPED" ? { ...record, status: "PASSED" } : record;
}

function partsOf({ scenario, attempts }: TestCase, ids: Ids): Part[] {
  const part = (name: HookName, recordIn: Part["recordIn"]): Part => ({
    testStep: { id: ids.next(), hookId: ids.hooks[name] },
    recordIn,
  });
  const hooks = (name: "before" | "after"): Part[] =>
    attempts.some((attempt) => attempt[name].status !== "SKIPPED")
      ? [part(name, (attempt) => hookRecord(attempt[name]))]
      : [];
  const steps = scenario.steps.map(({ id }, index): Part => ({
    testStep: {
      id: ids.next(),
      pickleStepId: id,
      stepDefinitionIds: [],
      stepMatchArgumentsLists: [],
    },
    recordIn: (attempt) => attempt.steps[index] as StepRecord,
  }));
  const needsOther = attempts.some((attempt) => otherRecord(attempt).status !== "PASSED");
  const other = needsOther ? [part("other", otherRecord)] : [];
  return [...hooks("before"), ...steps, ...hooks("after"), ...other];
}

function resultOf({ status, durationMs, error }: StepRecord): TestStepResult {
  const result = { status: TestStepResultStatus[status], duration: toTime(durationMs) };
  if (!error) return result;
  // Cucumber's formatters show the exception's message and then its stack.
  const [message] = error.message.split("\n", 1);
  const exception = { type: "Error", message, stackTrace: fullText(error) };
  return { ...result, message: exception.stackTrace, exception };
}

function encode({ content, mediaType, fileName }: Attachment) {
  const { IDENTITY, BASE64 } = AttachmentContentEncoding;
  return typeof content === "string"
    ? { mediaType, fileName, body: content, contentEncoding: IDENTITY }
    : { mediaType, fileName, body: content.toString("base64"), contentEncoding: BASE64 };
}

/** Cucumber's page shows only the last attempt, so that one tells of the others. */
function recall({ before, steps, after, otherErrors }: Attempt, index: number): Attachment {
  const errors = [before, ...steps, after].flatMap(({ error }) => error ?? []);
  const texts = [...errors, ...otherErrors].map(fullText);
  return log([`Attempt ${index + 1} did not pass.`, ...texts].join("\n\n"));
}

function attemptMessages(
  { attempts }: TestCase,
  number: number,
  parts: Part[],
  { id, testCaseId }: { id: string; testCaseId: string },
): Envelope[] {
  const attempt = attempts[number] as Attempt;
  const willBeRetried = number < attempts.length - 1;
  const notes = willBeRetried ? [] : attempts.slice(0, number).map(recall);
  if (attempt.skipReason) notes.push(log(`Skipped: ${attempt.skipReason}`));
  const firstStep = parts.find(({ testStep }) => testStep.pickleStepId);
  let clock = attempt.before.startedAt;
  const workerId = process.env.JEST_WORKER_ID;
  const envelopes: Envelope[] = [
    { testCaseStarted: { id, testCaseId, attempt: number, workerId, timestamp: toTime(clock) } },
  ];
  for (const part of parts) {
    const record = part.recordIn(attempt);
    const ids = { testCaseStartedId: id, testStepId: part.testStep.id };
    clock = Math.max(clock, record.startedAt);
    envelopes.push({ testStepStarted: { ...ids, timestamp: toTime(clock) } });
    for (const attachment of [...(part === firstStep ? notes : []), ...record.attachments])
      envelopes.push({ attachment: { ...ids, ...encode(attachment) } });
    clock += record.durationMs;
    const testStepResult = resultOf(record);
    envelopes.push({ testStepFinished: { ...ids, testStepResult, timestamp: toTime(clock) } });
  }
  const timestamp = toTime(clock);
  return [...envelopes, { testCaseFinished: { testCaseStartedId: id, timestamp, willBeRetried } }];
}

export function testCaseMessages(testCase: TestCase, ids: Ids): Envelope[] {
  const testCaseId = ids.next();
  const parts = partsOf(testCase, ids);
  const testSteps = parts.map(({ testStep }) => testStep);
  return [
    { testCase: { id: testCaseId, pickleId: testCase.scenario.pickle.id, testSteps } },
    ...testCase.attempts.flatMap((_, number) =>
      attemptMessages(testCase, number, parts, { id: ids.next(), testCaseId }),
    ),
  ];
}
