// One test's work on the database: its fixtures, the rows that it has named, and what it reads.
import { Failure } from "../../errors/failure";
import type { Json } from "../../json/value";
import { withinStepTimeout } from "../../runtime/deadline";
import type { RunningTest } from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { memoize } from "../../util/memoize";
import type { Connection, Row, Table } from "./engines/types";
import type { WrittenRow } from "./rows/cells";
import { documentField, fieldNames, plainValue } from "./rows/documents";
import { columnField, refuseSameField, type Field, type StoredRow } from "./rows/fields";
import { prepareRow } from "./rows/from-code";
import { Insertion, type Fixture } from "./rows/insert";
import type { Contents } from "./rows/matching";
import { findNamed, unknownColumn } from "./rows/names";
import { noteRow } from "./rows/show";
import { isMisspelling, resolveTable, type TableDefinition } from "./rows/tables";

export class TestData {
  readonly named = new Map<string, StoredRow>();
  readonly hasDocuments: boolean;
  /** By table. Their fields stay known when the API removes them. */
  private readonly inserted = new Map<string, Row[]>();
  private inserting: Promise<unknown> = Promise.resolve();

  constructor(
    readonly connection: Connection,
    private readonly definitions: readonly TableDefinition[],
    readonly suite: Suite,
    private readonly test?: RunningTest,
  ) {
    this.hasDocuments = connection.url.engine === "mongodb";
  }

  async table(written: string): Promise<Table> {
    return (await resolveTable(written, this.connection, this.definitions, "read")).table;
  }

  /** The rows as the table's `defineTable` function makes them. */
  async fixtures(written: string, rows: readonly WrittenRow[]): Promise<Fixture[]> {
    const { connection, definitions, suite } = this;
    const { table, prepare } = await resolveTable(written, connection, definitions, "write");
    const fixtures: Fixture[] = [];
    for (const row of rows) {
      for (const [column, { value = null, spelling }] of row.cells)
        suite.secrets.noteNamed(column, spelling ?? value);
      const prepared =
        prepare &&
        (await withinStepTimeout(suite.settings.stepTimeout, "The function of defineTable", () =>
          prepareRow(row, prepare, this.hasDocuments),
        ));
      fixtures.push({ ...(prepared ?? row), table });
    }
    return fixtures;
  }

  /** Stores all or none, and gives the stored rows. Calls that overlap take turns. */
  insert(fixtures: readonly Fixture[]): Promise<Row[]> {
    const inserting = this.inserting.then(() => this.insertNow(fixtures));
    this.inserting = inserting.catch(() => undefined);
    return inserting;
  }

  private async insertNow(fixtures: readonly Fixture[]): Promise<Row[]> {
    const { connection: data, suite } = this;
    const fieldOf = (table: Table, written: string): Field =>
      this.hasDocuments ? documentField(written) : columnField(table, written);
    const setting = { data, tables: await data.tables(), secrets: suite.secrets, fieldOf };
    const stored = await new Insertion(setting, new Map(this.named)).run(fixtures);
    fixtures.forEach(({ table, name }, index) => {
      const row = stored[index] as Row;
      memoize(this.inserted, table.id, () => []).push(row);
      if (name !== undefined) this.name(name, { table, row });
    });
    return stored;
  }

  name(name: string, stored: StoredRow): void {
    this.named.set(name, stored);
    // Its variable can carry a secret into a URL or a body, under any name.
    noteRow(stored.row, this.suite.secrets);
    this.test?.remember?.(name, this.plain(stored.row));
  }

  /** A row as templates and the user's code get it. */
  plain(row: Row): Json {
    return this.hasDocuments ? plainValue(row) : row;
  }

  /** `mayLack` says whether a column may be one that no document has. */
  async contents(
    written: string,
    columns: readonly string[],
    mayLack: (column: string) => boolean,
  ): Promise<Contents> {
    const table = await this.table(written);
    const rows = await this.connection.rows(table);
    const fieldOf = this.hasDocuments
      ? this.documentFields(table, rows, mayLack)
      : (column: string) => columnField(table, column);
    const fields = new Map(columns.map((column) => [column, fieldOf(column)]));
    refuseSameField([...fields.values()]);
    return { table, rows, fields };
  }

  /** A collection declares no fields, so those of its documents stand in for its columns. */
  private documentFields(
    table: Table,
    rows: Row[],
    mayLack: (column: string) => boolean,
  ): (column: string) => Field {
    const documents = [...rows, ...(this.inserted.get(table.id) ?? [])];
    const names = [...fieldNames(documents)];
    return (column) => {
      const name = findNamed(column, names, String);
      const isFine = mayLack(column) && !names.some((each) => isMisspelling(column, each));
      if (name !== undefined || documents.length === 0 || isFine)
        return documentField(name ?? column);
      // It is not final: `within` may wait for the API to write it.
      throw new Failure(unknownColumn(table, column, names).message);
    };
  }
}
