import os from "node:os";
import {
  AttachmentContentEncoding,
  version as protocolVersion,
  type Envelope,
} from "@cucumber/messages";
import { COVERAGE_TYPE, type Coverage } from "../coverage/operations";
import { idGenerator } from "../gherkin/feature";
import { toTime } from "./time";

export interface RunOutcome {
  startedAt: number;
  finishedAt: number;
  success: boolean;
}

const { name, version } = require("../../package.json") as { name: string; version: string };

const PLATFORM = {
  runtime: { name: "node.js", version: process.versions.node },
  os: { name: os.platform() },
  cpu: { name: os.arch() },
};

function isDefinition({ source, gherkinDocument, pickle, hook }: Envelope): boolean {
  return Boolean(source ?? gherkinDocument ?? pickle ?? hook);
}

function coverageMessage(coverage: Coverage): Envelope {
  const contentEncoding = AttachmentContentEncoding.IDENTITY;
  const body = JSON.stringify(coverage);
  return {
    attachment: { mediaType: COVERAGE_TYPE, fileName: "API coverage", body, contentEncoding },
  };
}

/** Test cases name their run, and so do attachments that belong to none of them. */
function inRun(envelope: Envelope, testRunStartedId: string): Envelope {
  const { testCase, attachment } = envelope;
  if (testCase) return { testCase: { ...testCase, testRunStartedId } };
  if (!attachment || attachment.testCaseStartedId) return envelope;
  return { attachment: { ...attachment, testRunStartedId } };
}

/**
 * The messages of a whole run, in the order of Cucumber's protocol, around those of its feature
 * files.
 */
export function runMessages(
  envelopes: Envelope[],
  coverages: Coverage[],
  { startedAt, finishedAt, success }: RunOutcome,
): Envelope[] {
  const testRunStartedId = idGenerator()();
  const events = [
    ...envelopes.filter(({ testCase }) => testCase),
    ...envelopes.filter((envelope) => !isDefinition(envelope) && !envelope.testCase),
    ...coverages.map(coverageMessage),
  ];
  return [
    { meta: { protocolVersion, implementation: { name, version }, ...PLATFORM } },
    ...envelopes.filter(isDefinition),
    { testRunStarted: { id: testRunStartedId, timestamp: toTime(startedAt) } },
    ...events.map((envelope) => inRun(envelope, testRunStartedId)),
    { testRunFinished: { testRunStartedId, success, timestamp: toTime(finishedAt) } },
  ];
}
