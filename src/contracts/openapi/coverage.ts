import { firstLines } from "../../text/words";
import type { Contract } from "./model";

/**
 * Stored in report messages, so a change to its shape needs a new version and a reader for the old
 * one.
 */
export interface Coverage {
  version: 1;
  document: string;
  minCoverage?: number;
  operations: { name: string; statuses: string[]; seen: string[] }[];
}

const LISTED = 50;

export function measureCoverage(
  { operations, document }: Contract,
  exercised: ReadonlySet<string>,
  minCoverage?: number,
): Coverage {
  const byPath = operations.toSorted((a, b) => a.template.localeCompare(b.template, "en"));
  return {
    version: 1,
    document: document.document.name,
    minCoverage,
    operations: byPath.map(({ name, responses }) => {
      const statuses = [...responses.keys()];
      return {
        name,
        statuses,
        seen: statuses.filter((status) => exercised.has(`${name} ${status}`)),
      };
    }),
  };
}

/** One coverage for each document. */
export function mergeCoverage(all: Coverage[]): Coverage[] {
  const merged = new Map<string, Coverage>();
  for (const coverage of all) {
    const operations = new Map(
      merged.get(coverage.document)?.operations.map((operation) => [operation.name, operation]),
    );
    for (const operation of coverage.operations) {
      operations.set(operation.name, {
        ...operation,
        seen: [...new Set([...(operations.get(operation.name)?.seen ?? []), ...operation.seen])],
      });
    }
    merged.set(coverage.document, { ...coverage, operations: [...operations.values()] });
  }
  return [...merged.values()];
}

const percentage = (part: number, whole: number): number =>
  whole === 0 ? 100 : (part * 100) / whole;
// Rounded down, so that 100% means all.
const share = (part: number, whole: number, noun: string): string =>
  `${part} of ${whole} ${noun} (${Math.floor(percentage(part, whole) * 10) / 10}%)`;
const exercisedIn = ({ operations }: Coverage): Coverage["operations"] =>
  operations.filter(({ seen }) => seen.length > 0);

function section(heading: string, lines: string[]): string[] {
  return lines.length === 0
    ? []
    : [`  ${heading}`, ...firstLines(lines, LISTED).map((line) => `    ${line}`)];
}

export function describeCoverage(coverage: Coverage): string {
  const { operations, document } = coverage;
  const exercised = exercisedIn(coverage);
  const statuses = share(
    operations.flatMap(({ seen }) => seen).length,
    operations.flatMap((each) => each.statuses).length,
    "statuses",
  );
  const partly = exercised.filter((each) => each.seen.length < each.statuses.length);
  return [
    `API coverage of ${document}: ${share(exercised.length, operations.length, "operations")}, ${statuses}`,
    ...section(
      "Never exercised:",
      operations.filter(({ seen }) => seen.length === 0).map(({ name }) => name),
    ),
    ...section(
      "Statuses never seen:",
      partly.map(
        (each) =>
          `${each.name}  ${each.statuses.filter((status) => !each.seen.includes(status)).join(", ")}`,
      ),
    ),
  ].join("\n");
}

/** Why the coverage fails the run, if it does. */
export function coverageShortfall(coverage: Coverage): string | undefined {
  const { minCoverage = 0, operations } = coverage;
  const { length } = exercisedIn(coverage);
  if (percentage(length, operations.length) >= minCoverage) return undefined;
  return `API coverage is ${share(length, operations.length, "operations")}, which is below the "openapi.minCoverage" of ${minCoverage}%.`;
}
