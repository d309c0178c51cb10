// What event streams and WebSockets share: the rules for all that arrives, and the wait for it.
import type { Inbox } from "../../arrivals/inbox";
import { grace, timeLeft } from "../../arrivals/waiting";
import { strictDifferences } from "../../assertions/compare/strict-contains";
import { listDifferences, type Difference } from "../../assertions/verdict";
import { cannotCheckKeys, leakInText } from "../../client/forbidden-keys";
import type { ScenarioState } from "../../context/scenario-state";
import { Failure } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { tryParseJson } from "../../json/parse";
import type { Json } from "../../json/value";
import { isDebugging, NO_TIMEOUT } from "../../util/timeouts";

const PRINTED_CHARACTERS = 10_000;

interface Watching<Item> {
  /** "stream" or "socket". */
  source: string;
  /** The name of its attachment in the reports. */
  title: string;
  /** What a failure calls the item, and the text that may hold secrets or forbidden keys. */
  read(item: Item): [subject: string, text: string];
  close(): unknown;
}

/** Holds each item to `forbiddenKeys`, learns its secrets, and closes the source at the end. */
export function watch<Item>(state: ScenarioState, inbox: Inbox<Item>, how: Watching<Item>): void {
  const { suite, host } = state;
  const { secrets, settings } = suite;
  const hasForbiddenKeys = settings.forbiddenKeys.length > 0;
  inbox.inspect((item) => {
    const [subject, text] = how.read(item);
    secrets.noteText(text);
    const leaked = hasForbiddenKeys ? leakInText(text, subject, suite) : undefined;
    if (settings.debug)
      host.print(`< ${inbox.kind.noun} ${inbox.kind.line(item, PRINTED_CHARACTERS)}`);
    if (leaked) throw new FinalFailure(leaked);
  });
  host.atEnd(async () => {
    // What the last request caused may be in the socket still, or being unpacked.
    if (hasForbiddenKeys && !inbox.ending) await grace();
    await how.close();
    if (settings.reportsScenarios) inbox.attachments(how.title, secrets.hide).forEach(host.attach);
    inbox.throwFailure();
    if (hasForbiddenKeys && inbox.isIncomplete)
      throw new Failure(
        cannotCheckKeys(`The ${how.source} was not read to its end: ${inbox.ending}.`),
      );
  });
}

/** How long a step waits: up to the `timeout` option, or as long as a `within` says. */
export const waitingTime = ({ deadline, suite }: ScenarioState): number =>
  timeLeft(deadline, isDebugging() ? NO_TIMEOUT : suite.settings.timeout);

/** Says that `fact`, such as "none came", held for all of that time. */
export const inWaitingTime = ({ deadline, suite }: ScenarioState, fact: string): string =>
  deadline === undefined
    ? `${fact} within ${suite.settings.timeout} ms. The "timeout" option sets this limit`
    : fact;

interface Wanted<Item> {
  /** Goes on from "Expected", as in `the stream to send the event "sold"`. */
  claim: string;
  /** Tells the items that count at all. */
  isCandidate?(item: Item): boolean;
  /** What a candidate's text must contain, and what a failure calls the last one that did not. */
  json?: { expected: Json; textOf(item: Item): string; noun: string };
}

function differencesIn(text: string, expected: Json, { host }: ScenarioState): Difference[] {
  const actual = tryParseJson(text);
  if (actual instanceof Failure)
    return [{ path: "", message: `it is not JSON: ${actual.message}` }];
  return strictDifferences(expected, actual, host.matchers);
}

/** Waits for a wanted item after the last one that matched. */
export async function expectNext<Item>(
  state: ScenarioState,
  inbox: Inbox<Item>,
  { claim, isCandidate = () => true, json }: Wanted<Item>,
): Promise<void> {
  let differences: Difference[] = [];
  const found = await inbox.next((item) => {
    if (!isCandidate(item)) return false;
    if (json) differences = differencesIn(json.textOf(item), json.expected, state);
    return differences.length === 0;
  }, waitingTime(state));
  if (found) return;

  const reason = inbox.ending ?? inWaitingTime(state, "none came");
  const paragraphs = [
    `Expected ${claim}${json ? " with that JSON" : ""}, but ${reason}.`,
    inbox.list(),
  ];
  if (json && differences.length > 0)
    paragraphs.push(`The last ${json.noun} differs:\n${listDifferences(differences)}`);
  throw new Failure(paragraphs.join("\n\n"));
}
