import type { MatcherContext, SyncExpectationResult } from "expect";
import type { Verdict } from "../assertions/verdict";
import { checkedParts, type CheckedPart } from "../client/checked-parts";
import { Failure } from "../errors/failure";
import { UnfitValue } from "../errors/unfit-value";
import { printJson } from "../json/print";
import { curlCommand } from "../output/curl";
import { exchangeLine, PREVIEW_LIMITS, hintFor, previewResponse } from "../output/exchange";
import { forDisplay } from "../output/terminal";
import type { StepSuite } from "../runtime/suite";
import { quote } from "../text/words";
import { lazy } from "../util/memoize";
import type { MatcherCall, Matcher } from "./call";
import { noteMatcherCall } from "./checked-fields";
import { Received } from "./received";
import type { MatcherName } from "./types";

/** Each matcher loads on first use: some bring schemas and contracts with them. */
const LOADERS: Record<MatcherName, () => Matcher> = {
  toHaveStatus: lazy(() => require("./toHaveStatus").toHaveStatus),
  toHaveHeader: lazy(() => require("./toHaveHeader").toHaveHeader),
  toContainJson: lazy(() => require("./toContainJson").toContainJson),
  toHaveJsonNode: lazy(() => require("./toHaveJsonNode").toHaveJsonNode),
  toMatchJsonSchema: lazy(() => require("./toMatchJsonSchema").toMatchJsonSchema),
  toMatchOpenApi: lazy(() => require("./toMatchOpenApi").toMatchOpenApi),
  toExposeKeys: lazy(() => require("./toExposeKeys").toExposeKeys),
};

const PARTS: Partial<Record<MatcherName, CheckedPart>> = {
  toHaveStatus: "status",
  toHaveHeader: "headers",
};

function noteSecrets({ received, suite: { secrets } }: MatcherCall): void {
  if (received.response) {
    secrets.noteRequest(received.response.request);
    return secrets.noteResponse(received.response);
  }
  try {
    secrets.noteText(printJson(received.asJson().value));
  } catch {
    // It is no JSON, so its message shows little of it.
  }
}

function describeResponse({ received: { response, client }, suite }: MatcherCall): string[] {
  // A scenario's failure shows the exchange itself.
  if (!response || (client === "ours" && suite.isFeature)) return [];
  const line = exchangeLine(response.request, response);
  if (client === "fetch") return [line];
  const repeat =
    client === "ours"
      ? [
          hintFor(response) ?? [],
          curlCommand(response.request, suite.settings, suite.secrets),
        ].flat()
      : [];
  return [`${line}\n${previewResponse(response, PREVIEW_LIMITS)}`, ...repeat];
}

/** Whether it is called as in `toEqual(expect.toContainJson(…))`. */
const isAsymmetric = ({ promise }: MatcherContext): boolean => promise === undefined;

function warnOfNearMiss(
  name: string,
  jest: MatcherContext,
  suite: StepSuite,
  verdict: Verdict,
): void {
  const nearMiss = jest.isNot ? verdict.nearMiss?.() : undefined;
  if (!nearMiss) return;
  suite.warnOnce(nearMiss, `${name}, in ${quote(jest.currentTestName ?? "")}: ${nearMiss}`);
}

export function runMatcher(
  name: MatcherName,
  jest: MatcherContext,
  suite: StepSuite,
  value: unknown,
  args: unknown[],
): SyncExpectationResult {
  const matcher = LOADERS[name]();
  let call: MatcherCall | undefined;
  let verdict: Verdict;
  let isWrongCall = false;
  try {
    call = { suite, received: new Received(value), negated: Boolean(jest.isNot) };
    verdict = matcher(call, ...args);
    const { response } = call.received;
    if (response && verdict.holds && !jest.isNot) checkedParts(response).add(PARTS[name] ?? "body");
    warnOfNearMiss(name, jest, suite, verdict);
    noteMatcherCall(jest, matcher, call, args, verdict.holds);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    isWrongCall = !(error instanceof UnfitValue);
    // Either fault fails with and without .not.
    verdict = { holds: Boolean(jest.isNot), explain: () => error.message };
  }
  const message = (): string => {
    if (call) noteSecrets(call);
    const hint = jest.utils.matcherHint(name, undefined, args.length > 0 ? "expected" : "", {
      isNot: jest.isNot,
      promise: jest.promise,
    });
    // The values of exposed keys are what must not be seen.
    const exchange = call && name !== "toExposeKeys" ? describeResponse(call) : [];
    return `${hint}\n\n${forDisplay([verdict.explain(), ...exchange].join("\n\n"), suite.secrets)}`;
  };
  // A mere mismatch would pass under `.not.toEqual`, and would not say what is wrong.
  if (isWrongCall && isAsymmetric(jest)) throw new Failure(message());
  return { pass: verdict.holds, message };
}
