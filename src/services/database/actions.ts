// What the steps do. `steps.ts` loads in every run, and this only when one of them runs.
import { STRICT } from "../../assertions/compare/strict-contains";
import { Expectations } from "../../assertions/compare/vocabulary";
import type { Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { messageOf } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { displayPath } from "../../files/paths";
import { readTextUpTo } from "../../files/read";
import { quote } from "../../text/words";
import type { Mark } from "./engines/types";
import { NAME_COLUMN, readTable, type WrittenRow } from "./rows/cells";
import { hasNoChanges } from "./rows/changes";
import { expectRow, type Reading } from "./rows/expected";
import { readFixtureFile } from "./rows/fixture-file";
import type { Fixture } from "./rows/insert";
import { matchRows } from "./rows/matching";
import { orderFixtures } from "./rows/order";
import { containsRows, hasRowCount, lacksRows } from "./rows/verdicts";
import type { TestData } from "./test-data";

const MAX_FILE_BYTES = 100_000_000;
/** A wrong count shows the rows of a table up to this size. */
const MAX_ROWS_TO_READ = 1000;

function tableOf(call: StepCall, { mayBeEmpty = false } = {}): ReturnType<typeof readTable> {
  const table = readTable({
    written: call.writtenTable.raw(),
    rendered: call.table.raw(),
    lines: call.step.tableLines,
    renderText: (template) => call.state.variables.render(template, { role: "text" }),
  });
  if (table.rows.length > 0 || mayBeEmpty) return table;
  throw new FinalFailure(
    "The table has only its first row, which names the columns. Add rows below it.",
  );
}

function readingOf({ state }: StepCall, { named }: TestData): Reading {
  const scope = { userMatchers: state.host.matchers, jwts: state.jwts };
  return { expectations: new Expectations(STRICT, scope), named };
}

export async function insertRows(data: TestData, call: StepCall, table: string): Promise<void> {
  await data.insert(await data.fixtures(table, tableOf(call).rows));
}

async function runScript(data: TestData, text: string, file: string): Promise<void> {
  if (data.hasDocuments) throw new FinalFailure("MongoDB runs no SQL. Use a YAML or JSON file.");
  await data.connection.script(text).catch((error: unknown) => {
    throw new FinalFailure(`${displayPath(file)} failed: ${messageOf(error)}`);
  });
}

export async function loadFile(data: TestData, call: StepCall, name: string): Promise<void> {
  const file = call.state.file(name);
  if (!/\.(ya?ml|json|sql)$/i.test(file))
    throw new FinalFailure(
      `The name of a fixture file ends in .yaml, .yml, .json or .sql, and ${quote(name)} does not.`,
    );
  const text = readTextUpTo(MAX_FILE_BYTES, file, "a fixture file");
  data.suite.secrets.noteText(text);
  if (/\.sql$/i.test(file)) return runScript(data, text, file);
  const groups: Fixture[][] = [];
  for (const [table, rows] of readFixtureFile(text, file))
    groups.push(await data.fixtures(table, rows));
  await data.insert(orderFixtures(groups.flat(), data.hasDocuments));
}

const expectsNothing = (rows: readonly WrittenRow[], column: string): boolean =>
  rows.every(({ cells }) => (cells.get(column)?.value ?? null) === null);

export async function contains(
  data: TestData,
  call: StepCall,
  table: string,
  { exactly = false } = {},
): Promise<Verdict> {
  const { header, rows } = tableOf(call, { mayBeEmpty: exactly });
  const contents = await data.contents(table, header, (column) => expectsNothing(rows, column));
  const matches = matchRows(rows, contents, readingOf(call, data));
  const verdict = containsRows(matches, contents, { exactly, secrets: data.suite.secrets });
  for (const [{ name }, row] of verdict.holds ? matches : [])
    if (name !== undefined && row) data.name(name, { table: contents.table, row });
  return verdict;
}

export async function lacks(data: TestData, call: StepCall, table: string): Promise<Verdict> {
  const { header, rows } = tableOf(call);
  if (rows.some(({ name }) => name !== undefined))
    throw new FinalFailure(
      `${NAME_COLUMN} names the row that matches, and this step wants none to.`,
    );
  const contents = await data.contents(table, header, () => false);
  const reading = { ...readingOf(call, data), isNegative: true };
  const unwanted = rows.map((row) => expectRow(row, contents.fields, reading));
  return lacksRows(unwanted, contents, data.suite.secrets);
}

export async function hasRows(data: TestData, written: string, expected: number): Promise<Verdict> {
  const { connection, suite } = data;
  const table = await data.table(written);
  const actual = await connection.count(table);
  const showsRows = actual !== expected && actual <= MAX_ROWS_TO_READ;
  const rows = showsRows ? await connection.rows(table) : [];
  return hasRowCount(table, { expected, actual, rows }, suite.secrets);
}

/** Without `written`, it is about every table. */
export async function isUnchanged(data: TestData, mark: Mark, written?: string): Promise<Verdict> {
  const { secrets } = data.suite;
  if (written === undefined) return hasNoChanges(await mark.changes(), "the database", secrets);
  const { id, isView } = await data.table(written);
  if (isView)
    throw new FinalFailure(
      `${quote(id)} is a view, and only tables are written to. Name one of those.`,
    );
  const changes = (await mark.changes()).filter(({ table }) => table.id === id);
  return hasNoChanges(changes, `the table ${quote(id)}`, secrets);
}
