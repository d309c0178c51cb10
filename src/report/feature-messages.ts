import {
  AttachmentContentEncoding,
  HookType,
  SourceMediaType,
  type Envelope,
} from "@cucumber/messages";
import { idGenerator, type Feature } from "../gherkin/feature";
import { escapeControls } from "../output/terminal";
import type { Secrets } from "../secrets/secrets";
import { testCaseMessages, type Ids, type TestCase } from "./test-case";

/** The fields of messages that hold the user's or the server's words. */
const TEXT_FIELDS = new Set([
  "data",
  "name",
  "description",
  "text",
  "value",
  "content",
  "body",
  "fileName",
  "message",
  "stackTrace",
]);

const HOOKS = [
  { key: "before", name: "Before hooks", type: HookType.BEFORE_TEST_CASE },
  { key: "after", name: "Clean-up and After hooks", type: HookType.AFTER_TEST_CASE },
  { key: "other", name: "Outside the steps", type: HookType.AFTER_TEST_CASE },
] as const;

/** Without secrets, and without characters that XML cannot hold. */
function clean(envelope: Envelope, secrets?: Secrets): Envelope {
  const isBinary = envelope.attachment?.contentEncoding === AttachmentContentEncoding.BASE64;
  const replace = (key: string, value: unknown): unknown => {
    const isText = typeof value === "string" && TEXT_FIELDS.has(key);
    if (!isText || (isBinary && key === "body")) return value;
    const hidden = key === "value" ? secrets?.hideCell(value) : secrets?.hide(value);
    return escapeControls(hidden ?? value).toWellFormed();
  };
  return JSON.parse(JSON.stringify(envelope, replace)) as Envelope;
}

/** The Cucumber messages of one feature file. */
export function featureMessages(
  { source, document }: Feature,
  cases: TestCase[],
  secrets?: Secrets,
): Envelope[] {
  if (cases.length === 0) return [];
  const next = idGenerator();
  const ids: Ids = { next, hooks: { before: next(), after: next(), other: next() } };
  const mediaType = SourceMediaType.TEXT_X_CUCUMBER_GHERKIN_PLAIN;
  const envelopes: Envelope[] = [
    { source: { uri: document.uri ?? "", data: source, mediaType } },
    { gherkinDocument: document },
    ...cases.map(({ scenario }) => ({ pickle: scenario.pickle })),
    ...HOOKS.map(({ key, name, type }) => ({
      hook: { id: ids.hooks[key], name, type, sourceReference: {} },
    })),
    ...cases.flatMap((testCase) => testCaseMessages(testCase, ids)),
  ];
  return envelopes.map((envelope) => clean(envelope, secrets));
}
