import type { Envelope } from "@cucumber/messages";
import { testedIn } from "./messages";
import { leastTestedFirst, withoutParents, type TestedOperation } from "./model";
import { renderPage } from "./page";

export { coverageMessage } from "./messages";

function renderJson(operations: TestedOperation[]): string {
  const entries = operations.map(({ method, path, statuses, fields }) => ({
    method,
    path,
    statuses: statuses.map((status) => (/^\d+$/.test(status) ? Number(status) : status)),
    fields: Object.fromEntries(fields),
  }));
  return `${JSON.stringify({ operations: entries }, undefined, 2)}\n`;
}

/** The coverage page for the messages of a run, or its data if the file's name ends in `.json`. */
export function renderCoverage(envelopes: Envelope[], file: string): string {
  const { documents, operations } = testedIn(envelopes);
  const shown = leastTestedFirst(
    operations.map((operation) => ({ ...operation, fields: withoutParents(operation.fields) })),
  );
  return /\.json$/i.test(file) ? renderJson(shown) : renderPage(shown, documents);
}
