import os from "node:os";
import {
  AttachmentContentEncoding,
  version as protocolVersion,
  type Envelope,
} from "@cucumber/messages";
import type { Coverage } from "../contracts/openapi/coverage";
import { idGenerator } from "../gherkin/feature";
import { toTime } from "./time";

export const COVERAGE_TYPE = "application/vnd.behat-api-jest.coverage+json";

export interface RunOutcome {
  startedAt: number;
  finishedAt: number;
  success: boolean;
}

const { name, version } = require("../../package.json") as { name: string; version: string };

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
  const isDefinition = ({ source, gherkinDocument, pickle, hook }: Envelope): boolean =>
    Boolean(source ?? gherkinDocument ?? pickle ?? hook);
  const platform = {
    runtime: { name: "node.js", version: process.versions.node },
    os: { name: os.platform() },
    cpu: { name: os.arch() },
  };
  const attach = (coverage: Coverage): Envelope => ({
    attachment: {
      testRunStartedId,
      mediaType: COVERAGE_TYPE,
      fileName: "API coverage",
      body: JSON.stringify(coverage),
      contentEncoding: AttachmentContentEncoding.IDENTITY,
    },
  });
  return [
    { meta: { protocolVersion, implementation: { name, version }, ...platform } },
    ...envelopes.filter(isDefinition),
    { testRunStarted: { id: testRunStartedId, timestamp: toTime(startedAt) } },
    ...envelopes.flatMap(({ testCase }) =>
      testCase ? [{ testCase: { ...testCase, testRunStartedId } }] : [],
    ),
    ...envelopes.filter((envelope) => !isDefinition(envelope) && !envelope.testCase),
    ...coverages.map(attach),
    { testRunFinished: { testRunStartedId, success, timestamp: toTime(finishedAt) } },
  ];
}
