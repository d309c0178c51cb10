// The schema `behat_api`. Triggers write each row that comes or goes into its journal, as text and
// with a sign. They do so in the writer's transaction, so the sum is always what has changed.
import { Failure } from "../../../../errors/failure";
import { listSome } from "../../../../text/words";
import type { Catalog, Relation } from "./catalog";
import { literal, TEXT_FORMAT } from "./client";
import { IS_USERS } from "./schema";

export const CREATE_JOURNAL = `
  create table if not exists behat_api.state (database oid, state text);
  create table if not exists behat_api.journal (
    rel oid, sign int, image text collate "C", tx bigint default txid_current(), kept boolean default false);
  create table if not exists behat_api.sequences (
    seq regclass, owner oid, is_cached boolean, baseline bigint, baseline_called boolean, file bigint, file_called boolean);
  create or replace function behat_api.planned_at() returns text immutable language plpgsql
    as 'begin return clock_timestamp()::text; end';
  create or replace function behat_api.position(seq regclass, out value bigint, out called boolean) language plpgsql
    as $$ begin execute format('select last_value, is_called from %s', seq) into value, called; end $$;
  create or replace function behat_api.note() returns trigger language plpgsql security definer
    set search_path = pg_catalog, pg_temp set row_security = off ${TEXT_FORMAT.join(" ")} as $$
  begin
    if tg_op = 'TRUNCATE' then
      execute format('insert into behat_api.journal select $1, -1, (t.*)::text from only %s t', tg_relid::regclass) using tg_relid;
    end if;
    if tg_op in ('UPDATE', 'DELETE') then insert into behat_api.journal values (tg_relid, -1, old::text); end if;
    if tg_op in ('UPDATE', 'INSERT') then insert into behat_api.journal values (tg_relid, 1, new::text); end if;
    return null;
  end $$;
  create or replace function behat_api.refuse() returns trigger language plpgsql as $$ begin
    raise 'behat-api-jest has stopped a write to the foreign table %: it would reach another database, and no reset could undo it', tg_table_name;
  end $$`;

/** Waits for every open transaction that has written, and holds off new writes. */
export const LOCK_JOURNAL = "lock table behat_api.journal in exclusive mode";

/** The rows that came (n > 0) or went (n < 0), by the entries that meet the condition. */
export const netChanges = (condition: string): string =>
  `select rel, image, sum(sign) as n from behat_api.journal where ${condition} group by rel, image having sum(sign) <> 0`;

/** The API connects as the same user, so it cannot write the other tables either. */
const untracked = (catalog: Catalog): Relation[] =>
  [...catalog.values()].filter(
    ({ kind, isWritable, isTracked }) => ["r", "f"].includes(kind) && isWritable && !isTracked,
  );

/** DISABLE TRIGGER USER turns ours off too, and ENABLE TRIGGER USER leaves them in another mode. */
export function checkTracked(catalog: Catalog): void {
  const tables = untracked(catalog).map(({ label }) => label);
  if (tables.length > 0)
    throw new Failure(
      `The triggers of ${listSome(tables)} were turned off, and with them those that note each write. Turn your own off by name, and not with DISABLE TRIGGER USER or ALL.`,
    );
}

const NOTING = {
  _behat_api_rows:
    "after insert or update or delete on $ for each row execute function behat_api.note()",
  _behat_api_truncate: "before truncate on $ execute function behat_api.note()",
};
const REFUSING = {
  _behat_api_rows:
    "before insert or update or delete on $ for each row execute function behat_api.refuse()",
};

/** An option of postgres_fdw. Before version 16, a foreign table has no trigger on TRUNCATE. */
const notTruncatable = (name: string): string =>
  `do ${literal(`begin
    alter foreign table ${name} options (add truncatable 'false');
    exception when duplicate_object then alter foreign table ${name} options (set truncatable 'false');
    when others then null; end`)}`;

/** The statements that add our triggers to the tables that lack them. */
export function tracking(catalog: Catalog, isCopy: boolean): string[] {
  const tables = untracked(catalog);
  const barred = tables.filter(({ mayTrigger }) => !mayTrigger).map(({ label }) => label);
  if (barred.length > 0)
    throw new Failure(
      `The user may write to ${listSome(barred)}, but not add the triggers that note each write. Connect as the owner, or have the owner run GRANT TRIGGER on them.`,
    );
  return tables.flatMap(({ name, kind, isOwned }) => [
    ...Object.entries(kind === "f" ? REFUSING : NOTING).flatMap(([trigger, definition]) => {
      const create = `create trigger ${trigger} ${definition.replace("$", () => name)}`;
      // ALWAYS makes it fire under session_replication_role too.
      const enable = `alter table ${name} enable always trigger ${trigger}`;
      return isOwned ? [`drop trigger if exists ${trigger} on ${name}`, create, enable] : create;
    }),
    ...(kind === "f" && isCopy ? [notTruncatable(name)] : []),
  ]);
}

export const SAVE_SEQUENCES = `
  delete from behat_api.sequences;
  with usable as materialized (
    select seqrelid, seqcache from pg_sequence join pg_class c on c.oid = seqrelid join pg_namespace n on n.oid = relnamespace
    where ${IS_USERS} and has_table_privilege(c.oid, 'select') and has_table_privilege(c.oid, 'update'))
  insert into behat_api.sequences
  select seqrelid, (select refobjid from pg_depend where classid = 'pg_class'::regclass and objid = seqrelid
      and refclassid = classid limit 1), seqcache > 1, value, called, value, called
  from usable, behat_api.position(seqrelid)`;

export const KEEP_FOR_FILE = `
  update behat_api.journal set kept = true where not kept;
  update behat_api.sequences set (file, file_called) = (select * from behat_api.position(seq))
  where ${moved("file")} or owner in (select rel from behat_api.journal)`;

export const FORGET_FILE = `
  update behat_api.sequences set file = baseline, file_called = baseline_called
  where file <> baseline or file_called <> baseline_called`;

function moved(layer: string): string {
  return `pg_sequence_last_value(seq) is distinct from case when ${layer}_called then ${layer} end`;
}

/**
 * All sequences are looked at, as an insert that was rolled back leaves nothing in the journal.
 * A `setval(…, false)` or a RESTART does not show as a move, so some are set in any case: all after
 * DDL, and after a write those of the written tables and those that no table owns.
 */
export function restoreSequences(layer: string, written: string[], afterDdl: boolean): string {
  const suspect = written.length > 0 && `coalesce(owner = any ('{${written.join()}}'), true)`;
  return `
    select seq, is_cached, ${layer} as value, ${layer}_called as called, setval(seq, ${layer}, ${layer}_called)
    from behat_api.sequences where ${afterDdl} or ${suspect} or ${moved(layer)}`;
}
