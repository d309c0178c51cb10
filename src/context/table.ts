import { Failure } from "../errors/failure";
import { count, quote } from "../text/words";
import { userArray, userObject } from "../util/realm";
import type { Table } from "./types";

export class DataTable implements Table {
  constructor(private readonly cells: string[][]) {}

  raw(): string[][] {
    return userArray(this.cells.map(userArray));
  }

  rows(): string[][] {
    return this.raw().slice(1);
  }

  hashes(): Record<string, string>[] {
    const [names = [], ...rows] = this.cells;
    return userArray(
      rows.map((row) => userObject(names.map((name, column) => [name, row[column] ?? ""]))),
    );
  }

  rowsHash(): Record<string, string> {
    return userObject(this.pairs());
  }

  /** The rows of a table of two columns and no header, in order. */
  pairs(): [string, string][] {
    const width = this.cells[0]?.length ?? 2;
    if (width !== 2)
      throw new Failure(
        `This step needs a table of 2 columns, and this one has ${count(width, "column")}.`,
      );
    return this.cells as [string, string][];
  }

  /** Fails on a column with any other name, which would be ignored. */
  allowColumns(...names: string[]): void {
    const unknown = this.cells[0]?.find((name) => !names.includes(name));
    if (unknown === undefined) return;
    throw new Failure(
      `The table has a column named ${quote(unknown)}. It takes only: ${names.join(", ")}.`,
    );
  }

  /** The named columns of each row below the header. Of two columns with one name, the last wins.
   */
  columns<Names extends string[]>(...names: Names): { [Index in keyof Names]: string }[] {
    const [header = [], ...rows] = this.cells;
    const missing = names.find((name) => !header.includes(name));
    if (missing !== undefined)
      throw new Failure(
        `The table needs a column named ${quote(missing)}. Its first row has: ${header.join(", ")}.`,
      );
    return rows.map(
      (row) =>
        names.map((name) => row[header.lastIndexOf(name)]) as { [Index in keyof Names]: string },
    );
  }
}
