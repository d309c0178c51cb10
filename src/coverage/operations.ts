// Which operations and statuses of the OpenAPI document a run has exercised.
import type { Contract } from "../contracts/openapi/model";
import { attempt } from "../contracts/openapi/shapes";
import type { Run } from "../run/folder";
import { firstLines } from "../text/words";
import { lazy } from "../util/memoize";

const contracts = lazy(
  () => require("../contracts/openapi/run") as typeof import("../contracts/openapi/run"),
);

/** The media type of its attachment to report messages. */
export const COVERAGE_TYPE = "application/vnd.behat-api-jest.coverage+json";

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

function measureCoverage(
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
      const statuses = [...(attempt(responses)?.keys() ?? [])];
      return {
        name,
        statuses,
        seen: statuses.filter((status) => exercised.has(`${name} ${status}`)),
      };
    }),
  };
}

/** Undefined without a document, as when nothing has started the app that serves it. */
export function contractCoverage(run: Run): Coverage | undefined {
  const { configuredContract, exercised } = contracts();
  const contract = attempt(() => configuredContract(run));
  const { minCoverage } = run.settings.openapi ?? {};
  return contract && measureCoverage(contract, new Set(exercised.all(run)), minCoverage);
}

/** One coverage for each document. */
export function mergeCoverage(all: Coverage[]): Coverage[] {
  const merged = new Map<string, Coverage>();
  for (const coverage of all) {
    const earlier = merged.get(coverage.document)?.operations ?? [];
    const operations = new Map(earlier.map((operation) => [operation.name, operation]));
    for (const operation of coverage.operations) {
      const seenBefore = operations.get(operation.name)?.seen ?? [];
      const seen = [...new Set([...seenBefore, ...operation.seen])];
      operations.set(operation.name, { ...operation, seen });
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
  const documented = operations.flatMap(({ statuses }) => statuses);
  const seen = operations.flatMap((operation) => operation.seen);
  const shares = [
    share(exercised.length, operations.length, "operations"),
    share(seen.length, documented.length, "statuses"),
  ];
  const neverExercised = operations
    .filter((each) => each.seen.length === 0)
    .map(({ name }) => name);
  const neverSeen = exercised.flatMap((each) => {
    const unseen = each.statuses.filter((status) => !each.seen.includes(status));
    return unseen.length > 0 ? [`${each.name}  ${unseen.join(", ")}`] : [];
  });
  return [
    `API coverage of ${document}: ${shares.join(", ")}`,
    ...section("Never exercised:", neverExercised),
    ...section("Statuses never seen:", neverSeen),
  ].join("\n");
}

/** Why the coverage fails the run, if it does. */
export function coverageShortfall(coverage: Coverage): string | undefined {
  const { minCoverage = 0, operations } = coverage;
  const { length } = exercisedIn(coverage);
  if (percentage(length, operations.length) >= minCoverage) return undefined;
  return `API coverage is ${share(length, operations.length, "operations")}, which is below the "openapi.minCoverage" of ${minCoverage}%.`;
}
