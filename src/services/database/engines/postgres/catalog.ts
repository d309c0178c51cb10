// What a reset must know of each relation, and a way to tell at no cost that it still holds.
import type { Definitions } from "../failures";
import type { Client } from "./client";
import { IS_USERS, namesOf } from "./schema";

const FIRST_USER_OID = 16384;

export interface Relation {
  oid: string;
  /** Quoted, with its schema. */
  name: string;
  label: string;
  /** `relkind`: r is a table that stores rows, m a materialized view, S a sequence. */
  kind: string;
  isOwned: boolean;
  isWritable: boolean;
  mayTrigger: boolean;
  /** Whether it has our triggers, and nobody has switched them since. */
  isTracked: boolean;
  /** Changes when a materialized view is refreshed. */
  version: string;
  isPopulated: boolean;
  insertable: string[];
  updatable: string[];
  key: string[];
  /** The tables that it inherits from, or is a partition of. */
  parents: string[];
  /** The tables with a foreign key to it. */
  referrers: string[];
  /** Clauses of ALTER TABLE that turn its triggers, rules and forced row security off and on. */
  switches: { off: string; on: string }[];
  definition: string;
}

const columnsWhere = (condition: string): string => `
  array(select quote_ident(attname) from pg_attribute
    where attrelid = c.oid and attnum > 0 and not attisdropped and ${condition} order by attnum)`;

const RELATIONS = `
  select c.oid, format('%I.%I', nspname, relname) as name, relkind as kind,
    case when nspname = 'public' then relname::text else nspname || '.' || relname end as label,
    pg_has_role(relowner, 'usage') as "isOwned",
    has_table_privilege(c.oid, 'insert, update, delete, truncate') as "isWritable",
    has_table_privilege(c.oid, 'trigger') as "mayTrigger",
    coalesce((select bool_and(tgenabled = 'A' or tgenabled = 'O' and not pg_has_role(relowner, 'usage'))
      from pg_trigger where tgrelid = c.oid and tgname ~ '^_behat_api_'), false) as "isTracked",
    c.xmin::text as version, relispopulated as "isPopulated",
    ${columnsWhere("attgenerated = ''")} as insertable,
    ${columnsWhere("attgenerated = '' and attidentity <> 'a'")} as updatable,
    coalesce((select ${namesOf("c.oid", "conkey")} from pg_constraint where conrelid = c.oid and contype = 'p'), '{}') as key,
    array(select inhparent from pg_inherits where inhrelid = c.oid) as parents,
    array(select distinct tgconstrrelid from pg_trigger join pg_constraint k on k.oid = tgconstraint
      where tgrelid = c.oid and confrelid = c.oid) as referrers,
    array(select json_build_object('off', 'disable ' || what, 'on',
        case mode when 'A' then 'enable always ' else 'enable ' end || what)
      from (select 'trigger ' || quote_ident(tgname), tgenabled from pg_trigger
          where tgrelid = c.oid and not tgisinternal and tgname !~ '^_behat_api_'
        union all select 'rule ' || quote_ident(rulename), ev_enabled from pg_rewrite where ev_class = c.oid) s (what, mode)
      where mode in ('O', 'A'))
    || array(select json_build_object('off', 'no force row level security', 'on', 'force row level security')
      where relrowsecurity and relforcerowsecurity) as switches,
    md5(row(c.oid, relrowsecurity, relforcerowsecurity,
      array(select row(attnum, attname, atttypid, atttypmod, attnotnull, attidentity, pg_get_expr(adbin, adrelid)) from pg_attribute
        left join pg_attrdef on adrelid = attrelid and adnum = attnum
        where attrelid = c.oid and attnum > 0 and not attisdropped order by attnum),
      array(select pg_get_constraintdef(oid) from pg_constraint where conrelid = c.oid order by 1),
      array(select pg_get_indexdef(indexrelid) from pg_index where indrelid = c.oid order by 1),
      array(select row(tgname, tgfoid, tgenabled = 'D') from pg_trigger where tgrelid = c.oid and not tgisinternal order by tgname),
      array(select pg_get_ruledef(oid) from pg_rewrite where ev_class = c.oid order by rulename),
      (select row(s.*) from pg_sequence s where seqrelid = c.oid),
      array(select polname from pg_policy where polrelid = c.oid order by 1),
      array(select inhparent from pg_inherits where inhrelid = c.oid order by 1))::text) as definition
  from pg_class c join pg_namespace n on n.oid = relnamespace
  where relkind in ('r', 'p', 'v', 'm', 'f', 'S') and ${IS_USERS}
  order by c.oid`;

export type Catalog = Map<string, Relation>;

/** In a transaction. Definitions name other objects by the search path, so that is emptied. */
export async function readCatalog(client: Client): Promise<Catalog> {
  const [[path] = [], [found] = []] = await client.results(
    "show search_path",
    "set local search_path = ''",
    `select json_agg(r) as all from (${RELATIONS}) r`,
  );
  await client.rows("select set_config('search_path', $1, true)", [path?.search_path]);
  return new Map((JSON.parse(found?.all ?? "[]") as Relation[]).map((each) => [each.oid, each]));
}

const FUNCTIONS_AND_ENUMS = `
  select label, md5(string_agg(part, ',' order by part)) as definition from (
    select proname || '()', pronamespace, row(proargtypes, prosrc)::text from pg_proc where oid >= ${FIRST_USER_OID}
    union all select 'the type ' || typname, typnamespace, enumlabel from pg_enum join pg_type t on t.oid = enumtypid
  ) parts (label, schema, part) join pg_namespace n on n.oid = schema where ${IS_USERS} group by label`;

export async function readDefinitions(client: Client, catalog: Catalog): Promise<Definitions> {
  const others = await client.rows<Pick<Relation, "label" | "definition">>(FUNCTIONS_AND_ENUMS);
  const all = [...catalog.values(), ...others];
  return Object.fromEntries(all.map(({ label, definition }) => [label, definition]));
}

/**
 * Prepares the statement `schema_stamp`, whose result changes when the schema may have. Only a
 * superuser could have an event trigger tell that. But PostgreSQL plans a prepared statement
 * again after any DDL on a relation that it names, and `planned_at()` is evaluated in planning.
 * New relations show in the highest oid, and functions and enums in the versions of their rows.
 */
export function prepareStamp(catalog: Catalog): string {
  const relations = [...catalog.keys()].map((oid) => `'${oid}'::regclass`);
  return `prepare schema_stamp as select concat(behat_api.planned_at(), (select max(oid) from pg_class),
      (select sum(xmin::text::bigint) from pg_proc where oid >= ${FIRST_USER_OID}),
      (select sum(xmin::text::bigint) from pg_enum)) as stamp
    where array[${relations.join(", ")}]::regclass[] is not null`;
}

/** The relations that `next` leads to in any number of steps, with those at the start. */
export function reachable(
  catalog: Catalog,
  start: Iterable<string>,
  next: "parents" | "referrers",
): Relation[] {
  const found = new Set(start);
  for (const oid of found) for (const other of catalog.get(oid)?.[next] ?? []) found.add(other);
  return [...found].flatMap((oid) => catalog.get(oid) ?? []);
}
