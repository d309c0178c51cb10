import { memoize } from "../../../../util/memoize";
import { changeOf } from "../changes";
import type { Row, TableChange } from "../types";
import { reachable, type Catalog, type Relation } from "./catalog";
import type { Client } from "./client";
import { toRow } from "./data";
import { netChanges } from "./journal";
import type { PgTable } from "./schema";

/** The journal's entries as rows. Those of a partition or a child table count for its parents. */
export async function readChanges(
  client: Client,
  { catalog, tables, written }: { catalog: Catalog; tables: PgTable[]; written: Relation[] },
  entries: string,
): Promise<TableChange[]> {
  const found = new Map<PgTable, Record<"before" | "after", Row[]>>();
  for (const relation of written) {
    const net = netChanges(`${entries} and rel = ${relation.oid}`);
    const rowsOf = (sign: string): string =>
      `select (image::${relation.name}).* from (${net}) net, generate_series(1, ${sign}n)`;
    const [before = [], after = []] = await client.results(rowsOf("-"), rowsOf("+"));
    const oids = reachable(catalog, [relation.oid], "parents").map(({ oid }) => oid);
    for (const table of tables.filter(({ oid }) => oids.includes(oid))) {
      const rows = memoize(found, table, () => ({ before: [], after: [] }));
      for (const texts of before) rows.before.push(toRow(client, table.columns, texts));
      for (const texts of after) rows.after.push(toRow(client, table.columns, texts));
    }
  }
  return [...found].flatMap(([table, { before, after }]) => changeOf(table, before, after));
}
