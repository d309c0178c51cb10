import { isInt64 } from "../../json/numbers";
import { isNumber, type Json, type JsonNumber } from "../../json/value";
import { equality, identicalInPhp, testPredicate } from "../compare/equal";
import { Predicate } from "../compare/expected";
import { Findings } from "../compare/findings";

/** A compiled part of a pattern document. */
export interface Pattern {
  /** Adds what differs to the findings. */
  check(actual: Json, findings: Findings): void;
  /** Whether its key or position may be missing. */
  optional?: boolean;
}

/** Compiles a document or one expression. Expanders get it for the patterns in their arguments. */
export type Compile = (written: Json) => Pattern;

/** A pattern that holds or does not, and is shown as `label`. */
export function testing(label: string, test: (actual: Json) => boolean): Pattern {
  const predicate = new Predicate(label, test);
  return { check: (actual, findings) => testPredicate(predicate, actual, findings) };
}

export function holds(pattern: Pattern, actual: Json): boolean {
  const trial = new Findings({ firstOnly: true });
  pattern.check(actual, trial);
  return !trial.done;
}

export function checkChild(
  pattern: Pattern,
  key: string | number,
  child: Json,
  findings: Findings,
): void {
  findings.enter(key);
  pattern.check(child, findings);
  findings.leave();
}

/** PHP's `===`, in which `1.0` is not `1`. */
const identicalTypes = equality({
  scalars: (a, b) =>
    identicalInPhp(a, b) && (!isNumber(a) || isInt64(a) === isInt64(b as JsonNumber)),
  emptiesAreEqual: true,
});

export const plainValue = (expected: Json): Pattern => ({
  check: (actual, findings) => identicalTypes(expected, actual, findings),
});
