// The SQL that takes back what the journal holds. An owner cannot turn foreign keys off, so all
// tables are written in one statement, at whose end the keys are checked.
import { quoted } from "../values";
import { reachable, type Catalog, type Relation } from "./catalog";
import { netChanges } from "./journal";

/** A table, and whether it has rows too many, too few or both. */
export interface Written {
  table: Relation;
  hasExtra: boolean;
  hasMissing: boolean;
  /** How many rows differ. */
  rows: number;
}

type Writes = Partial<Record<"delete" | "update" | "insert", string>>;

/** A row that is still there is updated, as deleting it would cascade to rows that must stay. */
function writesByKey(
  { table, hasExtra, hasMissing }: Written,
  extra: string,
  missing: string,
): Writes {
  const same = (left: string, right: string): string =>
    table.key
      .map(quoted)
      .map((column) => `${left}.${column} = ${right}.${column}`)
      .join(" and ");
  const assignments = table.updatable.map((column) => `${column} = (m.r).${column}`).join(", ");
  return {
    ...(hasExtra && {
      delete: `delete from only ${table.name} t using ${extra} e where ${same("t", "(e.r)")}
        and not exists (select from ${missing} m where ${same("(m.r)", "(e.r)")})`,
    }),
    ...(hasExtra &&
      hasMissing &&
      assignments && {
        update: `update only ${table.name} t set ${assignments} from ${missing} m where ${same("t", "(m.r)")}`,
      }),
    ...(hasMissing && {
      insert: `${insertFrom(table, missing)} where not exists (select from ${extra} e where ${same("(m.r)", "(e.r)")})`,
    }),
  };
}

/** Without a key, equal rows may repeat, and only so many of them must go or come. */
function writesByText(
  { table, hasExtra, hasMissing }: Written,
  extra: string,
  missing: string,
): Writes {
  return {
    ...(hasExtra && {
      delete: `delete from only ${table.name} where ctid = any (array(select id from (
        select t.ctid as id, e.n, row_number() over (partition by e.image order by t.ctid desc) as place
        from only ${table.name} t join ${extra} e on (t.*)::text collate "C" = e.image) s where place <= n))`,
    }),
    ...(hasMissing && { insert: `${insertFrom(table, missing)}, generate_series(1, -m.n)` }),
  };
}

function insertFrom({ name, insertable }: Relation, missing: string): string {
  const columns = insertable.length > 0 ? `(${insertable.join(", ")})` : "";
  const values = insertable.map((column) => `(m.r).${column}`).join(", ");
  return `insert into ${name} ${columns} overriding system value select ${values} from ${missing} m`;
}

/** The select list runs the writes in order, so that a unique value is free before it is needed. */
function inOneStatement(sources: string[], writes: string[]): string {
  const parts = writes.map((sql, index) => `write${index} as (${sql} returning 1)`);
  const counts = writes.map((_, index) => `select count(*) from write${index}`);
  return `with ${[...sources, ...parts].join(",\n")} ${counts.join(" union all ")}`;
}

export function undoing(written: Written[], entries: string): string {
  const sources = [`net as materialized (${netChanges(entries)})`];
  const writes = written.map((each) => {
    const { oid, name, key } = each.table;
    const rows = `select image::${name} as r, image, n from net where rel = ${oid}`;
    sources.push(`extra${oid} as materialized (${rows} and n > 0)`);
    sources.push(`missing${oid} as materialized (${rows} and n < 0)`);
    return (key.length > 0 ? writesByKey : writesByText)(each, `extra${oid}`, `missing${oid}`);
  });
  const kinds = ["delete", "update", "insert"] as const;
  return inOneStatement(
    sources,
    kinds.flatMap((kind) => writes.flatMap((each) => each[kind] ?? [])),
  );
}

/**
 * Empties the tables and all that refer to them. The journal notes that too, so undoing is then
 * only inserts. It is the way out when updates collide, as after two unique values were swapped.
 */
export function emptying(catalog: Catalog, written: Written[]): [Relation[], string] {
  const tables = reachable(
    catalog,
    written.map(({ table }) => table.oid),
    "referrers",
  );
  const stored = tables.filter(({ kind }) => kind === "r");
  return [
    tables,
    inOneStatement(
      [],
      stored.map(({ name }) => `delete from only ${name}`),
    ),
  ];
}

/** The statement, with the user's triggers and rules off in the tables and where it cascades. */
export function silenced(catalog: Catalog, tables: Relation[], statement: string): string[] {
  const reached = new Set(tables.flatMap(({ oid, referrers }) => [oid, ...referrers]));
  const switching = (to: "off" | "on"): string[] =>
    [...reached]
      .flatMap((oid) => catalog.get(oid) ?? [])
      .filter(({ switches }) => switches.length > 0)
      .map(
        ({ name, switches }) =>
          `alter table only ${name} ${switches.map((each) => each[to]).join(", ")}`,
      );
  return [...switching("off"), statement, ...switching("on")];
}
