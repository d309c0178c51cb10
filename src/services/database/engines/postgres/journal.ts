// The schema `behat_api`. Triggers write each row that comes or goes into its journal, as text and
// with a sign. They do so in the writer's transaction, so the sum is always what has changed.
import { Failure } from "../../../../errors/failure";
import { listSome } from "../../../../text/words";
import type { Catalog } from "./catalog";
import { TEXT_FORMAT } from "./client";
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
  end $$`;

/** Waits for every open transaction that has written, and holds off new writes. */
export const LOCK_JOURNAL = "lock table behat_api.journal in exclusive mode";

/** The rows that came (n > 0) or went (n < 0), by the entries that meet the condition. */
export const netChanges = (condition: string): string =>
  `select rel, image, sum(sign) as n from behat_api.journal where ${condition} group by rel, image having sum(sign) <> 0`;

/** The statements that add our triggers to the tables that lack them. */
export function tracking(catalog: Catalog): string[] {
  // The API connects as the same user, so it cannot write the other tables either.
  const tables = [...catalog.values()].filter(
    (each) => each.kind === "r" && each.isWritable && !each.isTracked,
  );
  const barred = tables.filter(({ mayTrigger }) => !mayTrigger).map(({ label }) => label);
  if (barred.length > 0)
    throw new Failure(
      `The user may write to ${listSome(barred)}, but not add the triggers that note each write. Connect as the owner, or have the owner run GRANT TRIGGER on them.`,
    );
  return tables.flatMap(({ name, isOwned }) => [
    `create trigger _behat_api_rows after insert or update or delete on ${name} for each row execute function behat_api.note()`,
    `create trigger _behat_api_truncate before truncate on ${name} execute function behat_api.note()`,
    // They then fire under session_replication_role too.
    isOwned
      ? `alter table ${name} enable always trigger _behat_api_rows, enable always trigger _behat_api_truncate`
      : "",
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
 * Those of the written tables are set in any case: `setval(…, false)` does not show as a move.
 */
export const restoreSequences = (layer: string, written: string[]): string => `
  select seq, is_cached, ${layer} as value, ${layer}_called as called, setval(seq, ${layer}, ${layer}_called)
  from behat_api.sequences where ${moved(layer)} or owner = any ('{${written.join()}}')`;
