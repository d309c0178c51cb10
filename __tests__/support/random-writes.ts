// Random schemas, and random writes to them, for the property test of the reset.
import type { Db } from "mongodb";
import { ID, type Engine, type Work } from "./database-engines";

/** A random whole number below this. */
export type Below = (limit: number) => number;

export interface RandomDatabase {
  schema: Work[];
  /** How each table is written in SQL, by its name. */
  tables: Record<string, string>;
  /** The database may reject it. */
  write(): Work;
}

const NAMES = ["a", "Order", "my table", "select", "å-1"];
const TEXTS = ["null", "''", "'a'", "'A'", "'a '", "'it''s'", "'(\",)'"];
const ACTIONS = ["cascade", "cascade", "set null", "restrict", "no action"];

const picker =
  (below: Below) =>
  <Item>(...items: Item[]) =>
    items[below(items.length)]!;

function randomSql(engine: Exclude<Engine, "mongodb">, below: Below): RandomDatabase {
  const pick = picker(below);
  const on = <Item>(only: Engine, ...items: Item[]) => (engine === only ? items : []);
  const quote = engine === "mysql" ? "`" : '"';
  const counted = [ID[engine], ...on("postgres", "int generated always as identity primary key")];
  const tables = NAMES.slice(0, 2 + below(4)).map((name) => {
    const key = pick("counted", "counted", "given", "pair", "none");
    const sql = `${pick("", ...on("postgres", "other."))}${quote}${name}${quote}`;
    return { name, sql, key, isPartitioned: engine === "postgres" && below(4) === 0 };
  });
  const parents = tables.filter(({ key }) => key === "counted" || key === "given");
  const schema = [
    ...on("postgres", "create schema other"),
    `create table audit (id ${ID[engine]}, what text)`,
  ];
  const later: string[] = [];

  for (const [index, { sql, key, isPartitioned }] of tables.entries()) {
    const parts = [
      `id ${{ counted: pick(...counted), given: "int primary key" }[key] ?? "int"}`,
      "r int, v varchar(9), n int default 0",
      isPartitioned ? "u int" : "u int unique",
      ...pick([], ["twice int generated always as (n * 2) stored"]),
      ...(key === "pair" ? ["primary key (id, n)"] : []),
    ];
    if (parents.length > 0 && below(4) > 0) {
      const timing = pick("", ...(engine === "mysql" ? [] : ["deferrable initially deferred"]));
      const link = `foreign key (r) references ${pick(...parents).sql} (id) on delete ${pick(...ACTIONS)} on update ${pick(...ACTIONS)} ${timing}`;
      if (engine === "sqlite") parts.push(link);
      else later.push(`alter table ${sql} add ${link}`);
    }
    schema.push(
      `create table ${sql} (${parts.join(", ")}) ${isPartitioned ? "partition by range (id)" : ""}`,
    );
    if (isPartitioned)
      schema.push(
        `create table low${index} partition of ${sql} for values from (minvalue) to (3)`,
        `create table high${index} partition of ${sql} default`,
      );
    for (const event of ["insert", "update", "delete"].filter(() => below(4) === 0)) {
      const [name, body] = [
        `on_${event}_${index}`,
        `begin insert into audit (what) values ('${event}');`,
      ];
      const start = `create trigger ${name} after ${event} on ${sql} for each row`;
      later.push(
        engine === "postgres"
          ? `create function ${name}() returns trigger language plpgsql as $$ ${body} return null; end $$; ${start} execute function ${name}()`
          : `${start} ${body} end`,
      );
    }
  }

  const number = () => 1 + below(5);
  const orNull = () => pick<number | string>("null", number(), number());
  function statement(): string {
    const { sql: t, key } = pick(...tables);
    const where = pick(`where id = ${number()}`, `where id >= ${number()}`, "");
    const values = `${pick("null", orNull())}, ${pick(...TEXTS)}, ${orNull()}`;
    const overriding = on("postgres", "overriding system value").join("");
    const given = `into ${t} (id, r, v, u) ${overriding} values (${number()}, ${values})`;
    const insert =
      key === "counted" ? `insert into ${t} (r, v, u) values (${values})` : `insert ${given}`;
    return pick(
      ...Array<string>(6).fill(insert),
      `insert ${given}`,
      engine === "postgres" ? `insert ${given} on conflict do nothing` : `replace ${given}`,
      `update ${t} set v = ${pick(...TEXTS)} ${where}`,
      `update ${t} set n = n + ${below(2)} ${where}`,
      `update ${t} set r = ${orNull()} ${where}`,
      `update ${t} set r = ${number()} ${where}`,
      `update ${t} set id = ${number()} ${where}`,
      // Swaps unique values.
      `update ${t} set u = -u; update ${t} set u = 6 + u`,
      `delete from ${t} ${where}`,
      pick(
        `delete from ${t}`,
        ...on("postgres", `truncate ${t} cascade`, `truncate ${t} restart identity cascade`),
        ...on(
          "mysql",
          `truncate ${t}`,
          `set foreign_key_checks = 0; truncate ${t}; set foreign_key_checks = 1`,
        ),
      ),
    );
  }

  return {
    schema: [...schema, ...later],
    tables: { audit: "audit", ...Object.fromEntries(tables.map(({ name, sql }) => [name, sql])) },
    write: () =>
      pick(
        ...Array<() => string>(6).fill(statement),
        () => `begin; ${statement()}; ${statement()}; ${pick("commit", "rollback")}`,
        () => `begin; ${statement()}; savepoint s; ${statement()}; rollback to s; commit`,
      )(),
  };
}

function randomMongo(below: Below): RandomDatabase {
  const pick = picker(below);
  const names = NAMES.slice(0, 2 + below(3));
  const value = () => pick<unknown>(null, "a", "A", 1, 1.5, 2n ** 60n, new Date(0), [1, { a: 2 }]);
  const command = (document: object): Work =>
    Object.assign((db: Db) => db.command(document), { document });
  const options = [
    {},
    {},
    { collation: { locale: "en", strength: 2 } },
    { validator: { v: { $ne: 1 } } },
  ];
  const indexes = [{ key: { u: 1 }, name: "u", unique: true, sparse: true }];

  function write(): Work {
    const name = pick(...names);
    const q = pick<object>({ _id: below(5) }, { _id: { $gte: below(5) } }, {});
    const update = (u: object) => ({ update: name, updates: [{ q, u, multi: true }] });
    const insert = { insert: name, documents: [{ _id: below(5), v: value(), u: below(9) }] };
    return command(
      pick<object>(
        ...Array<object>(6).fill(insert),
        update({ $set: { v: value() } }),
        update({ $unset: { u: 1 } }),
        { update: name, updates: [{ q: { _id: below(5) }, u: { w: value() }, upsert: true }] },
        { delete: name, deletes: [{ q, limit: below(2) }] },
        pick<object>(
          { drop: name },
          { aggregate: pick(...names), pipeline: [{ $out: name }], cursor: {} },
        ),
      ),
    );
  }

  return {
    schema: names.flatMap((name) => [
      command({ create: name, ...pick(...options) }),
      ...pick([], [command({ createIndexes: name, indexes })]),
    ]),
    tables: Object.fromEntries(names.map((name) => [name, name])),
    write,
  };
}

export const randomDatabase = (engine: Engine, below: Below) =>
  engine === "mongodb" ? randomMongo(below) : randomSql(engine, below);
