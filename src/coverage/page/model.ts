import { statusKeyOf } from "../../contracts/openapi/response";
import { memoize } from "../../util/memoize";

/** What a run has tested of one operation. */
export interface TestedOperation {
  method: string;
  path: string;
  /**
   * The statuses in the document, such as `200`, `4XX` and `default`, if the operation is in it.
   */
  documented?: string[];
  statuses: string[];
  scenarios: string[];
  /** Each field that was seen, and whether it is checked. */
  fields: [name: string, isChecked: boolean][];
}

/**
 * Stored in report messages, so a change to its shape needs a new version and a reader for the old
 * one.
 */
export interface TestedApi {
  version: 1;
  documents: string[];
  operations: TestedOperation[];
}

const inOrder = new Intl.Collator("en", { numeric: true }).compare;
const distinct = (lists: string[][]): string[] => [...new Set(lists.flat())].sort();

function mergeFields(parts: TestedOperation[]): TestedOperation["fields"] {
  const fields = new Map<string, boolean>();
  for (const [name, isChecked] of parts.flatMap((part) => part.fields))
    fields.set(name, isChecked || fields.get(name) === true);
  return [...fields].sort(([a], [b]) => inOrder(a, b));
}

/**
 * Leaves out a list or an object that was empty or null once, if its members were seen elsewhere.
 */
export function withoutParents(fields: TestedOperation["fields"]): TestedOperation["fields"] {
  const parents = new Set<string>();
  for (const [name] of fields) {
    if (name !== "(root)") parents.add("(root)");
    for (const { index } of name.matchAll(/[.[]/g)) parents.add(name.slice(0, index));
  }
  return fields.filter(([name]) => !parents.has(name));
}

/** One entry for each method and path. */
export function mergeOperations(all: TestedOperation[]): TestedOperation[] {
  const groups = new Map<string, TestedOperation[]>();
  for (const operation of all)
    memoize(groups, `${operation.method} ${operation.path}`, () => []).push(operation);
  return [...groups.values()].map((parts) => {
    const { method, path } = parts[0] as TestedOperation;
    const documented = parts.flatMap((part) => (part.documented ? [part.documented] : []));
    return {
      method,
      path,
      documented: documented.length > 0 ? distinct(documented) : undefined,
      statuses: distinct(parts.map(({ statuses }) => statuses)),
      scenarios: distinct(parts.map(({ scenarios }) => scenarios)),
      fields: mergeFields(parts),
    };
  });
}

/** The documented status that a seen one falls under. Older messages have only those themselves. */
export function documentedAs(
  status: string,
  { documented = [] }: TestedOperation,
): string | undefined {
  return documented.includes(status) ? status : statusKeyOf(Number(status), documented);
}

export function unseenStatuses(operation: TestedOperation): string[] {
  const seen = operation.statuses.map((status) => documentedAs(status, operation));
  return (operation.documented ?? []).filter((status) => !seen.includes(status));
}

export const uncheckedFields = ({ fields }: TestedOperation): string[] =>
  fields.filter(([, isChecked]) => !isChecked).map(([name]) => name);

export const wasRequested = ({ statuses, scenarios }: TestedOperation): boolean =>
  statuses.length + scenarios.length > 0;

/** The share of its statuses and fields that are tested, and below 0 if it never answered. */
function score(operation: TestedOperation): number {
  if (operation.statuses.length === 0) return wasRequested(operation) ? -1 : -2;
  const whole = (operation.documented?.length ?? 0) + operation.fields.length;
  const untested = unseenStatuses(operation).length + uncheckedFields(operation).length;
  return whole === 0 ? 1 : 1 - untested / whole;
}

export function leastTestedFirst(operations: TestedOperation[]): TestedOperation[] {
  return operations
    .map((operation) => ({
      operation,
      rank: score(operation),
      name: `${operation.path} ${operation.method}`,
    }))
    .sort((a, b) => a.rank - b.rank || inOrder(a.name, b.name))
    .map(({ operation }) => operation);
}
