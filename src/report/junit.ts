import { randomUUID } from "node:crypto";
import { JUnitXmlPrinter } from "@cucumber/junit-xml-formatter";
import type { Envelope, Pickle, TestStepResult } from "@cucumber/messages";
import { memoize } from "../util/memoize";

const CDATA = /<!\[CDATA\[[^]*?\]\]>/g;
const LANDMARKS = new RegExp(`${CDATA.source}|<testcase |<failure\\b|<system-out>`, "g");
const NAMES = new RegExp(`${CDATA.source}|<testcase classname="([^"]*)" name="([^"]*)"`, "g");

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

const placeOf = (pickle?: Pickle) => ({ uri: pickle?.uri ?? "", line: pickle?.location?.line });

function messagesOf<Kind extends keyof Envelope>(
  envelopes: Envelope[],
  kind: Kind,
): NonNullable<Envelope[Kind]>[] {
  return envelopes.map((envelope) => envelope[kind]).filter((message) => message != null);
}

/** The test cases in the formatter's order. */
function casesOf(envelopes: Envelope[]): { id: string; pickle: Pickle }[] {
  const pickles = new Map(messagesOf(envelopes, "pickle").map((pickle) => [pickle.id, pickle]));
  return messagesOf(envelopes, "testCase")
    .map(({ id, pickleId }) => ({ id, pickle: pickles.get(pickleId) as Pickle }))
    .sort((a, b) => byPlace(a.pickle, b.pickle));
}

/**
 * CI servers know a test by its `classname` and `name`, and merge those that share both, which can
 * hide a failure. So features that share a name get their path, and scenarios their line.
 */
function withDistinctNames(xml: string, envelopes: Envelope[]): string {
  const pickles = casesOf(envelopes).map(({ pickle }) => pickle);
  const cases = [...xml.matchAll(NAMES)]
    .filter(([, feature]) => feature !== undefined)
    .map(([, feature = "", name = ""], index) => ({ feature, name, ...placeOf(pickles[index]) }));
  type Case = (typeof cases)[number];
  const groupsBy = (keyOf: (each: Case) => string): Case[][] => {
    const groups = new Map<string, Case[]>();
    for (const each of cases) memoize(groups, keyOf(each), () => []).push(each);
    return [...groups.values()];
  };
  const namesakes = (): Case[][] =>
    groupsBy(({ feature, name }) => `${feature}"${name}`).filter((group) => group.length > 1);

  for (const group of groupsBy(({ feature }) => feature))
    if (group.some(({ uri }) => uri !== group[0]?.uri))
      for (const each of group) each.feature = `${each.feature} (${escapeXml(each.uri)})`.trim();
  for (const each of namesakes().flat()) each.name += ` (line ${each.line})`;
  // Several projects can run one file.
  for (const group of namesakes()) group.forEach((each, index) => (each.name += ` #${index + 1}`));

  const remaining = cases.values();
  return xml.replace(NAMES, (text, old?: string) => {
    const next = old === undefined ? undefined : remaining.next().value;
    return next ? `<testcase classname="${next.feature}" name="${next.name}"` : text;
  });
}

/** For each test case, in the formatter's order, how its earlier attempts failed. */
function earlierFailures(envelopes: Envelope[]): TestStepResult[][] {
  const retries = messagesOf(envelopes, "testCaseFinished").filter((each) => each.willBeRetried);
  const retried = new Set(retries.map(({ testCaseStartedId }) => testCaseStartedId));
  const started = messagesOf(envelopes, "testCaseStarted");
  const caseOf = new Map(started.map(({ id, testCaseId }) => [id, testCaseId]));
  const failures = new Map<string | undefined, TestStepResult[]>();
  for (const { testCaseStartedId, testStepResult } of messagesOf(envelopes, "testStepFinished")) {
    // Only the first failure of each attempt counts.
    if (testStepResult.exception && retried.delete(testCaseStartedId))
      memoize(failures, caseOf.get(testCaseStartedId), () => []).push(testStepResult);
  }
  return casesOf(envelopes).map(({ id }) => failures.get(id) ?? []);
}

function attemptElement(name: string, { exception }: TestStepResult): string {
  const { message = "", stackTrace = "" } = exception ?? {};
  const trace = `<stackTrace>${escapeXml(stackTrace)}</stackTrace>`;
  return `<${name} type="Error" message="${escapeXml(message)}">${trace}</${name}>\n    `;
}

/** The formatter leaves earlier attempts out. They are added as Maven Surefire writes them. */
export function junitXml(envelopes: Envelope[]): string {
  const xml = withDistinctNames(format(envelopes), envelopes);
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
