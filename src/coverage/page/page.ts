import Mustache from "mustache";
import { count } from "../../text/words";
import {
  documentedAs,
  uncheckedFields,
  unseenStatuses,
  wasRequested,
  type TestedOperation,
} from "./model";
import { TEMPLATE } from "./template";

/** More unchecked fields than this are folded away. */
const SHOWN_FIELDS = 12;

const MEANINGS = { seen: "seen", unseen: "never seen", undocumented: "seen, but not documented" };

/** Rounded down, so that 100% means all. */
function meter(part: number, whole: number, label = "") {
  return { part, whole, label, percent: Math.floor((part * 100) / whole) };
}

const columnOf = (status: string, operation: TestedOperation): string =>
  documentedAs(status, operation) ?? status;

function cellOf(column: string, operation: TestedOperation, hasDocument: boolean) {
  const seen = operation.statuses.filter((status) => columnOf(status, operation) === column);
  const isDocumented = operation.documented?.includes(column) ?? false;
  const chip = (kind: keyof typeof MEANINGS, text: string) => ({
    kind,
    text,
    meaning: MEANINGS[kind],
  });
  if (seen.length === 0) return { chips: isDocumented ? [chip("unseen", column)] : [] };
  return {
    chips: seen.map((status) =>
      chip(isDocumented || !hasDocument ? "seen" : "undocumented", status),
    ),
  };
}

function noteOn(operation: TestedOperation, hasDocument: boolean): string {
  if (!wasRequested(operation)) return "never requested";
  if (operation.statuses.length === 0) return "no response";
  return hasDocument && !operation.documented ? "not documented" : "";
}

function rowOf(operation: TestedOperation, columns: string[], hasDocument: boolean) {
  const { method, path, scenarios, fields } = operation;
  const unchecked = uncheckedFields(operation);
  const folded = unchecked.slice(SHOWN_FIELDS);
  return {
    method,
    path,
    note: noteOn(operation, hasDocument),
    cells: columns.map((column) => cellOf(column, operation, hasDocument)),
    checked: fields.length > 0 && meter(fields.length - unchecked.length, fields.length),
    unchecked: unchecked.length > 0 && { names: unchecked.slice(0, SHOWN_FIELDS) },
    folded: folded.length > 0 && { summary: count(folded.length, "more field"), names: folded },
    scenarios: scenarios.length > 0 && {
      summary: count(scenarios.length, "scenario"),
      names: scenarios,
    },
  };
}

function totalsOf(operations: TestedOperation[]) {
  const documented = operations.filter((operation) => operation.documented);
  const statuses = documented.flatMap((operation) => operation.documented ?? []).length;
  const fields = operations.flatMap((operation) => operation.fields).length;
  return [
    meter(documented.filter(wasRequested).length, documented.length, "operations requested"),
    meter(statuses - documented.flatMap(unseenStatuses).length, statuses, "statuses seen"),
    meter(fields - operations.flatMap(uncheckedFields).length, fields, "fields checked"),
  ].filter(({ whole }) => whole > 0);
}

export function renderPage(operations: TestedOperation[], documents: string[]): string {
  const hasDocument = documents.length > 0;
  const statuses = operations.flatMap((operation) => [
    ...(operation.documented ?? []),
    ...operation.statuses.map((status) => columnOf(status, operation)),
  ]);
  const columns = [...new Set(statuses)].sort();
  const view = {
    documents: documents.join(", "),
    totals: totalsOf(operations),
    columns,
    hasRows: operations.length > 0,
    rows: operations.map((operation) => rowOf(operation, columns, hasDocument)),
  };
  return Mustache.render(TEMPLATE, view);
}
