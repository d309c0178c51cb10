import type { Column, ColumnType, Table } from "../types";
import type { Client } from "./client";

/** The condition that a relation `c` in the schema `n` is the user's. */
export const IS_USERS = `n.nspname !~ '^pg_' and n.nspname not in ('information_schema', 'behat_api')`;

/** The names of the columns with these numbers, in their order. */
export const namesOf = (table: string, numbers: string): string => `
  array(select attname from unnest(${numbers}) with ordinality k (number, place)
    join pg_attribute on attrelid = ${table} and attnum = number order by place)`;

const TYPES = `
  select t.oid, typname as name, typcategory as category, typbasetype as base, typelem as element,
    typtypmod as modifier, typnotnull as "notNull", typdefault is not null as "hasDefault",
    case when typtype = 'e' then array(select enumlabel from pg_enum where enumtypid = t.oid order by enumsortorder) end as labels
  from pg_type t
  where typrelid = 0 and not exists (select from pg_type e where e.oid = t.typelem and e.typrelid <> 0)`;

const TABLES = `
  select c.oid, nspname as schema, relname as name, relkind in ('v', 'm') as "isView",
    case when pg_table_is_visible(c.oid) then relname::text else nspname || '.' || relname end as id,
    relrowsecurity and relforcerowsecurity and pg_has_role(relowner, 'usage') as "isForced",
    array(select json_build_object('name', attname, 'type', atttypid, 'modifier', atttypmod,
        'declared', format_type(atttypid, atttypmod), 'notNull', attnotnull, 'hasDefault', atthasdef,
        'isComputed', attgenerated <> '', 'sequence', coalesce(
          case when attidentity <> '' or not atthasdef then
            (select objid from pg_depend join pg_sequence on seqrelid = objid where classid = 'pg_class'::regclass
              and refclassid = classid and refobjid = c.oid and refobjsubid = attnum limit 1) end,
          (select refobjid from pg_attrdef d join pg_depend on classid = 'pg_attrdef'::regclass and objid = d.oid
            join pg_sequence on seqrelid = refobjid where adrelid = c.oid and adnum = attnum limit 1),
          -- Doctrine ties a sequence to its column only by this name.
          (select oid from pg_class s where s.relname = (c.relname || '_' || attname || '_seq')::name
            and s.relnamespace = c.relnamespace and s.relkind = 'S')),
        'isIdentity', attidentity <> '')
      from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped order by attnum) as columns,
    array(select json_build_object('isPrimary', indisprimary, 'columns', ${namesOf("c.oid", "indkey[0:indnkeyatts - 1]")})
      from pg_index where indrelid = c.oid and indisunique order by indexrelid) as keys,
    array(select json_build_object('name', conname, 'table', coalesce(pg_partition_root(confrelid)::oid, confrelid),
        'columns', ${namesOf("conrelid", "conkey")}, 'references', ${namesOf("confrelid", "confkey")})
      from pg_constraint where conrelid = c.oid and contype = 'f' and conparentid = 0 order by conname) as "foreignKeys"
  from pg_class c join pg_namespace n on n.oid = relnamespace
  where relkind in ('r', 'p', 'v', 'm', 'f') and not relispartition and ${IS_USERS}
  order by nspname, relname`;

const BUILT_IN = new Map(
  Object.entries<ColumnType>({
    ...{ int2: "integer", int4: "integer", int8: "integer", oid: "integer", numeric: "decimal" },
    ...{ float4: "float", float8: "float", bool: "boolean", json: "json", jsonb: "json" },
    ...{ timestamp: "timestamp", timestamptz: "timestamp", date: "date", time: "time" },
    ...{ bytea: "binary", uuid: "uuid" },
  }),
);
const CATEGORIES: Partial<Record<string, ColumnType>> = { A: "array", E: "enum", S: "text" };

interface PgType {
  oid: string;
  name: string;
  category: string;
  base: string;
  element: string;
  modifier: number;
  notNull: boolean;
  hasDefault: boolean;
  labels: string[] | null;
}

interface PgColumn extends Pick<PgType, "name" | "modifier" | "notNull" | "hasDefault"> {
  type: string;
  declared: string;
  isComputed: boolean;
  isIdentity: boolean;
  sequence: string | null;
}

interface PgRelation extends Pick<Table, "id" | "schema" | "name" | "isView" | "foreignKeys"> {
  oid: string;
  isForced: boolean;
  columns: PgColumn[];
  keys: { isPrimary: boolean; columns: string[] }[];
}

export interface PgTable extends Table {
  oid: string;
  /** Whether its row security applies to its owner too. */
  isForced: boolean;
  /** The sequence of each integer column that has one. */
  sequences: Map<string, string>;
}

export type Types = Map<string, PgType>;
export type Shape = Pick<Column, "type" | "element" | "length" | "scale" | "labels">;

export async function readTypes(client: Client): Promise<Types> {
  return new Map((await client.json<PgType>(TYPES)).map((type) => [type.oid, type]));
}

function sizeOf(type: ColumnType, modifier: number): Pick<Column, "length" | "scale"> {
  if (modifier < 4) return {};
  if (type === "decimal")
    return { length: (modifier - 4) >> 16, scale: ((modifier - 4) << 21) >> 21 };
  return type === "text" ? { length: modifier - 4 } : {};
}

/** A domain has the shape of its base type. */
export function shapeOf(types: Types, oid: string, modifier = -1): Shape {
  const found = types.get(oid);
  if (!found) return { type: "other" };
  if (found.base !== "0") return shapeOf(types, found.base, Math.max(modifier, found.modifier));
  const type = BUILT_IN.get(found.name) ?? CATEGORIES[found.category] ?? "other";
  if (type !== "array")
    return { type, ...sizeOf(type, modifier), ...(found.labels && { labels: found.labels }) };
  const element = shapeOf(types, found.element, modifier);
  return { ...element, type, element: element.type };
}

function toColumn(types: Types, column: PgColumn): Column {
  const { name, declared, isIdentity, isComputed } = column;
  const domain = types.get(column.type);
  const shape = shapeOf(types, column.type, column.modifier);
  const hasDefault = [column, domain].some((each) => each?.hasDefault) || isIdentity;
  const nullable = ![column, domain].some((each) => each?.notNull);
  const counts = hasDefault && column.sequence !== null && shape.type === "integer";
  return {
    ...{ name, declared, nullable, hasDefault, ...shape },
    ...(counts && { generated: "identity" }),
    ...(isComputed && { generated: "computed" }),
  };
}

/** Partitions are left out: their rows belong to the partitioned table. */
export async function readTables(client: Client): Promise<PgTable[]> {
  const types = await readTypes(client);
  const relations = await client.json<PgRelation>(TABLES);
  const ids = new Map(relations.map(({ oid, id }) => [oid, id]));
  return relations.map(({ keys, ...relation }) => ({
    ...relation,
    columns: relation.columns.map((column) => toColumn(types, column)),
    primaryKey: keys.find(({ isPrimary }) => isPrimary)?.columns ?? [],
    uniqueKeys: keys
      .filter((key) => !key.isPrimary && key.columns.length > 0)
      .map((key) => key.columns),
    foreignKeys: relation.foreignKeys.map((key) => ({ ...key, table: ids.get(key.table) ?? "" })),
    sequences: new Map(
      relation.columns.flatMap(({ name, type, sequence }) =>
        sequence && shapeOf(types, type).type === "integer" ? [[name, sequence]] : [],
      ),
    ),
  }));
}
