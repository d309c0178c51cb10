import vm from "node:vm";
import { Failure } from "../errors/failure";
import { clip } from "../text/words";
import { lazy } from "../util/memoize";

const DEADLINE_MS = 2000;
const HARMLESS_STEPS = 1e8;

const guard = lazy(() => ({
  context: vm.createContext(),
  script: new vm.Script("regex.test(subject)"),
}));

/** The longest subject on which the expression cannot backtrack for long. */
function harmlessLength({ source }: RegExp): number {
  const shape = source
    .replace(/\\[pPu]\{[^}]*\}|\\./g, "x")
    .replace(/\[[^\]]*\]/g, "x")
    .replaceAll("(?", "(");
  if (/\)[*+{]/.test(shape)) return -1;
  const repeats = shape.match(/[*+]|\{\d+,/g)?.length ?? 0;
  const choices = shape.match(/[?|]/g)?.length ?? 0;
  const budget = HARMLESS_STEPS / 2 ** choices;
  return budget < 1 ? -1 : budget ** (1 / (repeats + 1));
}

/**
 * `regex.test`, stopped if it backtracks without end. The watchdog costs a thread, so harmless
 * matches go without it.
 */
export function testWithDeadline(regex: RegExp, written: string): (subject: string) => boolean {
  const harmless = harmlessLength(regex);
  return (subject) => {
    if (subject.length <= harmless) return regex.test(subject);
    const { context, script } = guard();
    try {
      return script.runInContext(Object.assign(context, { regex, subject }), {
        timeout: DEADLINE_MS,
      }) as boolean;
    } catch {
      throw new Failure(
        `The pattern ${clip(written)} was stopped: it backtracks too much (the limit is ${DEADLINE_MS / 1000} s). ` +
          "Look for nested repeats such as (a+)+.",
      );
    } finally {
      context.subject = "";
    }
  };
}
