import { Failure } from "../errors/failure";
import { nearMissAmong } from "../text/near-miss";
import { andMore, clip, count, indent, quote } from "../text/words";

const SHOWN_DIFFERENCES = 10;

/** The result of a check. Its message is built only if someone asks. */
export interface Verdict {
  holds: boolean;
  /** Why it holds or does not, worded for someone who expected the opposite. */
  explain(): string;
  /** Where a comparison has failed. */
  differences?: readonly Difference[];
  /** Where a name was not found: the warning, if one that is there looks much like it. */
  nearMiss?(): string | undefined;
}

export interface Difference {
  /** The JSON path; empty for the whole value. */
  path: string;
  message: string;
}

/** Reads "Expected `subject` to `predicate`, but `fact`.", or with "not to" if it holds. */
export function claim(
  holds: boolean,
  words: () => [subject: string, predicate: string, fact: string],
): Verdict {
  return {
    holds,
    explain() {
      const [subject, predicate, fact] = words();
      return `Expected ${subject} ${holds ? "not " : ""}to ${predicate}, but ${fact}.`;
    },
  };
}

export function not(verdict: Verdict): Verdict {
  return { holds: !verdict.holds, explain: () => verdict.explain(), nearMiss: verdict.nearMiss };
}

/** For `Verdict.nearMiss`. `kind` reads "key". */
export function describeNearMiss(
  kind: string,
  written: string,
  present: Iterable<string>,
): string | undefined {
  const meant = nearMissAmong(written, present);
  if (meant === undefined) return undefined;
  return `the check passes because there is no ${kind} ${quote(written)}, but there is ${quote(meant)}. Is it misspelt?`;
}

/** The same for the first of several names that has a near-miss. */
export function firstNearMiss(
  kind: string,
  written: Iterable<string>,
  present: ReadonlySet<string>,
): string | undefined {
  const absent = [...written].filter((name) => !present.has(name));
  return absent.map((name) => describeNearMiss(kind, name, present)).find(Boolean);
}

/** Holds if none of them does. It explains the first that does. */
export function none(verdicts: readonly Verdict[]): Verdict {
  const holding = verdicts.find(({ holds }) => holds);
  return holding ? not(holding) : { holds: true, explain: () => "None of them holds." };
}

export function verify(verdict: Verdict): void {
  if (!verdict.holds) throw new Failure(verdict.explain());
}

export function listDifferences(
  differences: readonly Difference[],
  limit = SHOWN_DIFFERENCES,
): string {
  const shown = differences
    .slice(0, limit)
    .map(({ path, message }) => ({ path: clip(path) || "(root)", message }));
  const width = Math.min(40, Math.max(...shown.map(({ path }) => path.length)));
  const lines = shown.map(
    ({ path, message }) => `  ${path.padEnd(width)}   ${message.replace(/\n(?=.)/g, "\n    ")}`,
  );
  lines.push(...andMore(differences.length, limit).map((line) => indent(line)));
  return lines.join("\n");
}

/**
 * Holds if nothing differs. `heading` reads "The response body differs"; `otherwise` explains a
 * match that was not wanted.
 */
export function noDifferences(
  differences: readonly Difference[],
  heading: string,
  otherwise: () => string,
): Verdict {
  const holds = differences.length === 0;
  return {
    holds,
    differences,
    explain: () =>
      holds
        ? otherwise()
        : `${heading} in ${count(differences.length, "place")}:\n${listDifferences(differences)}`,
  };
}
