import type { MatcherContext } from "expect";
import type { Verdict } from "../assertions/verdict";
import { coverageRecorder } from "../coverage";
import { relativePath } from "../files/paths";
import type { HttpResponse } from "../http/messages";
import type { MatcherCall, Matcher } from "./call";

/** The same object, but for one member. */
const withMember = <Value extends object>(
  value: Value,
  name: keyof Value,
  member: unknown,
): Value => Object.create(value, { [name]: { value: member } }) as Value;

/**
 * With `reports.coverage`, counts the response that a matcher was given. If the matcher has passed,
 * finds the fields that it has checked.
 */
export function noteMatcherCall(
  { currentTestName = "", testPath = "", isNot }: MatcherContext,
  matcher: Matcher,
  call: MatcherCall,
  args: unknown[],
  holds: boolean,
): void {
  const { suite, received } = call;
  const { response } = received;
  const recorder = coverageRecorder(suite);
  // A fetch Response does not tell its method.
  if (!recorder || !response?.request.method) return;
  const test = `${currentTestName} (${relativePath(suite.settings.rootDir, testPath)})`;
  recorder.recordMatched(suite, response, test);
  if (holds === Boolean(isNot)) return;
  // Without the run's folder, a made-up body adds nothing to the contract's summary.
  const quiet = withMember(suite, "folder", undefined);
  const passes = (variant: HttpResponse): boolean | Verdict => {
    const again = { ...call, suite: quiet, received: withMember(received, "response", variant) };
    const verdict = matcher(again, ...args);
    return holds ? verdict : !verdict.holds;
  };
  recorder.recordCheck(suite, response, { passes, args });
}
