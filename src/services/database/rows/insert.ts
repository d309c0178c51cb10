// Inserts fixtures, with made-up values and parents for what they leave out.
import { Failure } from "../../../errors/failure";
import type { Json } from "../../../json/value";
import type { Secrets } from "../../../secrets/secrets";
import { capitalise, quote } from "../../../text/words";
import { memoize } from "../../../util/memoize";
import { RejectedRow } from "../engines/rejected-row";
import type { Column, Data, ForeignKey, Row, Table } from "../engines/types";
import { inCell, type WrittenRow } from "./cells";
import { refuseSameField, type Field, type StoredRow } from "./fields";
import { madeUpValues } from "./made-up";
import { noteRow, showRow } from "./show";

/** A row to insert. */
export interface Fixture extends WrittenRow {
  table: Table;
}

interface Setting {
  data: Data;
  tables: readonly Table[];
  secrets: Secrets;
  fieldOf(table: Table, written: string): Field;
}

const isFilledIn = ({ hasDefault, generated }: Column): boolean =>
  hasDefault || generated !== undefined;
const isRequired = (column: Column): boolean => !column.nullable && !isFilledIn(column);

function describeRejection({ message, constraint }: RejectedRow): string {
  const named = constraint && !message.includes(constraint) ? ` (constraint ${constraint})` : "";
  return message.replace(/\.$/, "") + named;
}

/** The rows of one step, which are stored all or none. */
export class Insertion {
  private readonly existing = new Map<string, Promise<Row[]>>();
  private readonly makers = new Map<Column, () => Json>();

  /** `named` gets the rows that have a name, as they are stored. */
  constructor(
    private readonly setting: Setting,
    private readonly named: Map<string, StoredRow>,
  ) {}

  async run(fixtures: readonly Fixture[]): Promise<Row[]> {
    const stored: Row[] = [];
    try {
      await this.setting.data.transaction(async () => {
        for (const fixture of fixtures) stored.push(await this.insert(fixture));
      });
    } catch (error) {
      if (!(error instanceof RejectedRow)) throw error;
      // A deferred constraint is checked after the last row.
      throw new Failure(`The database rejected these rows: ${describeRejection(error)}.`);
    }
    return stored;
  }

  private async insert(fixture: Fixture): Promise<Row> {
    const { table, name, place } = fixture;
    const row = await this.store(table, this.read(fixture), place, []);
    if (name !== undefined) this.named.set(name, { table, row });
    return row;
  }

  private read(fixture: Fixture): Row {
    const { table, cells } = fixture;
    const row: Row = new Map();
    const fields = [...cells].map(([written, cell]) =>
      inCell(fixture, written, () => {
        if (cell.value !== undefined) this.setting.secrets.noteNamed(written, cell.value);
        const field = this.setting.fieldOf(table, written);
        if (cell.value === undefined) return field;
        if (table.columns.find(({ name }) => name === field.name)?.generated === "computed")
          throw new Failure("the database computes it, so a fixture cannot give it.");
        field.set(row, field.read(cell, this.named));
        return field;
      }),
    );
    refuseSameField(fields);
    return row;
  }

  /** `children` are the tables whose rows wait for this one, and `needed` the columns they use. */
  private async store(
    table: Table,
    given: Row,
    place: string,
    children: string[],
    needed: string[] = [],
  ): Promise<Row> {
    const row = new Map(given);
    const lacks = (column: Column): boolean =>
      !row.has(column.name) &&
      (isRequired(column) || (needed.includes(column.name) && !isFilledIn(column)));
    for (const key of table.foreignKeys)
      if (table.columns.some((column) => key.columns.includes(column.name) && lacks(column)))
        await this.addParent(row, key, place, [...children, table.id]);
    for (const column of table.columns.filter(lacks))
      row.set(column.name, await this.makeUp(table, column));

    const { data, secrets } = this.setting;
    noteRow(row, secrets);
    return data.insert(table, row).catch((error: unknown) => {
      if (!(error instanceof RejectedRow)) throw error;
      const madeUp = new Map([...row].filter(([name]) => !given.has(name)));
      const what = children.length > 0 ? `the parent that was made up for ${place}` : place;
      throw new Failure(
        `The table ${quote(table.id)} rejected ${what}: ${describeRejection(error)}.` +
          (madeUp.size > 0 ? `\nMade up for it: ${showRow(madeUp, secrets)}` : ""),
      );
    });
  }

  private async addParent(
    row: Row,
    key: ForeignKey,
    place: string,
    chain: string[],
  ): Promise<void> {
    const table = this.setting.tables.find(({ id }) => id === key.table);
    if (!table || chain.includes(table.id))
      throw new Failure(
        `${capitalise(place)} needs a row of ${quote(key.table)} for ${key.columns.join(", ")}, and none can be made up: ` +
          `required foreign keys lead from ${[...chain, key.table].join(" to ")}. Give the column a value.`,
      );
    const pairs = key.columns.map((name, index) => [name, key.references[index] ?? ""] as const);
    const given = pairs.filter(([name]) => row.has(name));
    const shared = new Map(given.map(([name, target]) => [target, row.get(name) as Json]));
    const parent = await this.store(table, shared, place, chain, key.references);
    for (const [name, target] of pairs) row.set(name, parent.get(target) ?? null);
  }

  private async makeUp(table: Table, column: Column): Promise<Json> {
    const rows = await memoize(this.existing, table.id, () => this.setting.data.rows(table));
    return memoize(this.makers, column, () => madeUpValues(table, column, rows))();
  }
}
