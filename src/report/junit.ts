import { randomUUID } from "node:crypto";
import { JUnitXmlPrinter } from "@cucumber/junit-xml-formatter";
import type { Envelope, Pickle, TestStepResult } from "@cucumber/messages";
import { memoize } from "../util/memoize";

const CDATA = /<!\[CDATA\[[^]*?\]\]>/g;
const LANDMARKS = new RegExp(`${CDATA.source}|<testcase |<failure\\b|<system-out>`, "g");

const escapeXml = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * The formatter escapes only the first `]]>` of a string, so a second would end its section and
 * turn the rest into markup.
 */
function format(envelopes: Envelope[]): string {
  const standIn = randomUUID();
  let xml = "";
  const printer = new JUnitXmlPrinter({ suiteName: "behat-api-jest" }, (chunk) => (xml += chunk));
  for (const envelope of envelopes)
    printer.update(JSON.parse(JSON.stringify(envelope).replaceAll("]]>", standIn)) as Envelope);
  return xml
    .replace(CDATA, (section) => section.replaceAll(standIn, "]]]]><![CDATA[>"))
    .replaceAll(standIn, "]]&gt;");
}

function byPlace(a: Pickle, b: Pickle): number {
  return a.uri.localeCompare(b.uri) || (a.location?.line ?? 0) - (b.location?.line ?? 0);
}

/** For each test case, in the formatter's order, how its earlier attempts failed. */
function earlierFailures(envelopes: Envelope[]): TestStepResult[][] {
  const all = <Kind extends keyof Envelope>(kind: Kind): NonNullable<Envelope[Kind]>[] =>
    envelopes.map((envelope) => envelope[kind]).filter((message) => message != null);
  const retries = all("testCaseFinished").filter(({ willBeRetried }) => willBeRetried);
  const retried = new Set(retries.map(({ testCaseStartedId }) => testCaseStartedId));
  const caseOf = new Map(all("testCaseStarted").map(({ id, testCaseId }) => [id, testCaseId]));
  const failures = new Map<string | undefined, TestStepResult[]>();
  for (const { testCaseStartedId, testStepResult } of all("testStepFinished")) {
    // Only the first failure of each attempt counts.
    if (testStepResult.exception && retried.delete(testCaseStartedId))
      memoize(failures, caseOf.get(testCaseStartedId), () => []).push(testStepResult);
  }
  const pickles = new Map(all("pickle").map((pickle) => [pickle.id, pickle]));
  return all("testCase")
    .map(({ id, pickleId }) => ({ id, pickle: pickles.get(pickleId) as Pickle }))
    .sort((a, b) => byPlace(a.pickle, b.pickle))
    .map(({ id }) => failures.get(id) ?? []);
}

function attemptElement(name: string, { exception }: TestStepResult): string {
  const { message = "", stackTrace = "" } = exception ?? {};
  const trace = `<stackTrace>${escapeXml(stackTrace)}</stackTrace>`;
  return `<${name} type="Error" message="${escapeXml(message)}">${trace}</${name}>\n    `;
}

/** The formatter leaves earlier attempts out. They are added as Maven Surefire writes them. */
export function junitXml(envelopes: Envelope[]): string {
  const xml = format(envelopes);
  if (!envelopes.some(({ testCaseFinished }) => testCaseFinished?.willBeRetried)) return xml;
  const remaining = earlierFailures(envelopes).values();
  let failures: TestStepResult[] = [];
  let name = "";
  return xml.replace(LANDMARKS, (landmark) => {
    if (landmark === "<testcase ")
      [failures, name] = [remaining.next().value ?? [], "flakyFailure"];
    if (landmark === "<failure") name = "rerunFailure";
    if (landmark !== "<system-out>") return landmark;
    return failures.map((failure) => attemptElement(name, failure)).join("") + landmark;
  });
}
