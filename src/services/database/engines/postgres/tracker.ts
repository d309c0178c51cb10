// PostgreSQL's baseline: the database as it is, less what the journal holds.
import { Failure } from "../../../../errors/failure";
import type { Tracker } from "../engine";
import { checkSameSchema, codeOf, noBaseline, stillDiffers, type Definitions } from "../failures";
import type { Mark, TableChange } from "../types";
import { digestOf } from "../values";
import { prepareStamp, reachable, readCatalog, readDefinitions, type Catalog } from "./catalog";
import { readChanges } from "./changes";
import { literal, LOCK_CLASS, type Client, type Texts } from "./client";
import * as journal from "./journal";
import { readTables, type PgTable } from "./schema";
import { emptying, silenced, undoing, type Written } from "./undo";

interface State {
  definitions: Definitions;
  /** The version of each materialized view, and whether it had rows. */
  views: [oid: string, version: string, isPopulated: boolean][];
}

const THIS_DATABASE = "(select oid from pg_database where datname = current_database())";
const STAMP = "execute schema_stamp";
/** The journal is read whole, so deleted entries are cleared once they take this much room. */
const VACUUM_BYTES = 64 * 1024;
/** A plan that was made for a few rows could be slow for many. */
const FEW_ROWS = 100;
const MAX_PREPARED = 100;

const summaryOf = (entries: string): string =>
  `select rel, bool_or(n > 0) as extra, bool_or(n < 0) as missing, count(*) as rows
   from (${journal.netChanges(entries)}) net group by rel order by rel`;

export class JournalTracker implements Tracker {
  private catalog: Catalog = new Map();
  private views: State["views"] = [];
  /** The stamp under which the catalog was last seen to be the baseline's. */
  private stamp?: string | null;
  private isPrepared = false;
  /** Whether the stamp has changed since the last reset. */
  private hasSeenDdl = false;
  private tables?: PgTable[];
  private vacuumedSize = 0;
  /** The names of the prepared statements that undo writes. */
  private readonly undos = new Set<string>();

  constructor(
    private readonly client: Client,
    private readonly isCopy: boolean,
  ) {}

  async hasBaseline(): Promise<boolean> {
    return (await this.readState()) !== undefined;
  }

  async takeBaseline(): Promise<void> {
    const { client } = this;
    await client.orRollBack(async () => {
      await client.results("begin", `select pg_advisory_xact_lock(${LOCK_CLASS}, -2)`);
      if (await this.hasBaseline()) return void (await client.results("commit"));
      await client.results(
        (await this.isInstalled()) ? "" : "create schema behat_api",
        journal.CREATE_JOURNAL,
        journal.LOCK_JOURNAL,
      );
      let catalog = await readCatalog(client);
      const triggers = journal.tracking(catalog, this.isCopy);
      if (triggers.length > 0) {
        await client.results(...triggers);
        catalog = await readCatalog(client);
      }
      const state: State = {
        definitions: await readDefinitions(client, catalog),
        views: [...catalog.values()]
          .filter(({ kind }) => kind === "m")
          .map(({ oid, version, isPopulated }) => [oid, version, isPopulated]),
      };
      await client.results(
        journal.SAVE_SEQUENCES,
        "delete from behat_api.journal; delete from behat_api.state",
        `insert into behat_api.state values (${THIS_DATABASE}, ${literal(JSON.stringify(state))})`,
        "commit",
      );
      await this.adopt(catalog, state);
    });
  }

  /** The triggers stay, so that the next baseline need not add them again. */
  async rewind(): Promise<void> {
    if (!(await this.hasBaseline())) return;
    await this.reset("baseline");
    await this.client.results("delete from behat_api.state");
    this.stamp = undefined;
  }

  async keepForFile(): Promise<void> {
    await this.client.orRollBack(async () => {
      await this.begin("true");
      await this.client.results(journal.KEEP_FOR_FILE, "commit");
    });
  }

  async reset(to: "baseline" | "file"): Promise<void> {
    const { client } = this;
    const entries = to === "file" ? "not kept" : "true";
    await client.orRollBack(async () => {
      const written = await this.begin(entries);
      if (written.length > 0) await this.undo(written, entries);
      const owners = reachable(
        this.catalog,
        written.map(({ table }) => table.oid),
        "parents",
      );
      const [sequences = [], [room] = [], [after] = []] = await client.results(
        ...this.refreshing(),
        `delete from behat_api.journal where ${entries}`,
        to === "baseline" ? journal.FORGET_FILE : "",
        journal.restoreSequences(
          to,
          owners.map(({ oid }) => oid),
          this.hasSeenDdl,
        ),
        "select pg_relation_size('behat_api.journal') as size",
        "commit",
        // Turning triggers off and on has changed the stamp.
        STAMP,
      );
      this.stamp = after?.stamp;
      this.hasSeenDdl = false;
      await this.flushCaches(sequences);
      if (Number(room?.size) > this.vacuumedSize + VACUUM_BYTES) await this.vacuum();
    });
  }

  async mark(): Promise<Mark> {
    const snapshot = await this.client.value("select txid_current_snapshot()");
    const entries = `not txid_visible_in_snapshot(tx, ${literal(snapshot ?? "")})`;
    return { changes: () => this.client.orRollBack(() => this.changesBy(entries)) };
  }

  async uninstall(): Promise<void> {
    if (await this.isInstalled()) await this.client.results("drop schema behat_api cascade");
  }

  /** The function tells our schema from one of the user's with the same name. */
  private async isInstalled(): Promise<boolean> {
    return Boolean(await this.client.value("select to_regproc('behat_api.planned_at')"));
  }

  private async readState(): Promise<State | undefined> {
    if (!(await this.client.value("select to_regclass('behat_api.state')"))) return undefined;
    // A copy of a database has its tables, but not its baseline.
    const text = await this.client.value(
      `select state from behat_api.state where database = ${THIS_DATABASE}`,
    );
    return text === undefined ? undefined : (JSON.parse(text) as State);
  }

  private async adopt(catalog: Catalog, { views }: State): Promise<void> {
    this.undos.clear();
    const [[found] = []] = await this.client.results(
      "deallocate all",
      prepareStamp(catalog),
      STAMP,
    );
    Object.assign(this, {
      catalog,
      views,
      stamp: found?.stamp,
      isPrepared: true,
      tables: undefined,
    });
  }

  /** In a transaction. */
  private async checkSchema(stamp: Texts | undefined): Promise<void> {
    if (this.stamp !== undefined && stamp?.stamp === this.stamp) return;
    const state = await this.readState();
    if (!state) throw noBaseline();
    const catalog = await readCatalog(this.client);
    checkSameSchema(state.definitions, await readDefinitions(this.client, catalog));
    journal.checkTracked(catalog);
    await this.adopt(catalog, state);
    this.hasSeenDdl = true;
  }

  /** Begins a transaction in which nobody else writes, and gives the tables that differ. */
  private async begin(entries: string): Promise<Written[]> {
    const [summary = [], [stamp] = []] = await this.client
      .results(
        // A raw query may have left a transaction open on this connection.
        "rollback; begin; set constraints all immediate",
        journal.LOCK_JOURNAL,
        summaryOf(entries),
        this.isPrepared ? STAMP : "",
      )
      .catch((error: unknown) => {
        throw ["3F000", "42P01"].includes(codeOf(error)) ? noBaseline() : error;
      });
    await this.checkSchema(stamp);
    return this.toWritten(summary);
  }

  private toWritten(summary: Texts[]): Written[] {
    return summary.flatMap(({ rel, extra, missing, rows }) => {
      const table = this.catalog.get(rel ?? "");
      return table
        ? { table, hasExtra: extra === "t", hasMissing: missing === "t", rows: Number(rows) }
        : [];
    });
  }

  /** Our triggers note the undoing too, so it has worked if the journal's sum is zero. */
  private async undo(written: Written[], entries: string): Promise<void> {
    const { client, catalog } = this;
    const run = async (...statements: string[]): Promise<Written[]> =>
      this.toWritten((await client.results(...statements, summaryOf(entries))).at(-1) ?? []);
    const undo = (tables: Written[], statement = undoing(tables, entries)): string[] =>
      silenced(
        catalog,
        tables.map(({ table }) => table),
        statement,
      );
    const statement = await this.prepared(written, entries);
    try {
      if ((await run("savepoint undo", ...undo(written, statement))).length === 0) return;
    } catch (error) {
      if (error instanceof Failure) throw error;
    }
    const emptied = await run(
      "rollback to undo",
      ...silenced(catalog, ...emptying(catalog, written)),
    );
    const left = emptied.length > 0 ? await run(...undo(emptied)) : [];
    if (left.length > 0) throw stillDiffers(left.map(({ table }) => table.label));
  }

  /** Planning is most of the cost of undoing a few rows, and scenarios write the same tables. */
  private async prepared(written: Written[], entries: string): Promise<string> {
    const sql = undoing(written, entries);
    // With rules or forced row security, it is valid only while they are turned off.
    if (written.some(({ rows, table }) => rows > FEW_ROWS || table.switches.length > 0)) return sql;
    const name = `undo_${digestOf(sql)}`;
    if (!this.undos.has(name)) {
      if (this.undos.size >= MAX_PREPARED) return sql;
      await this.client.results(`prepare ${name} as ${sql}`);
      this.undos.add(name);
    }
    return `execute ${name}`;
  }

  /** A materialized view that was refreshed once is refreshed by every reset from then on. */
  private refreshing(): string[] {
    return this.views.flatMap(([oid, version, isPopulated]) => {
      const view = this.catalog.get(oid);
      if (!view || view.version === version) return [];
      return `refresh materialized view ${view.name} with ${isPopulated ? "" : "no "}data`;
    });
  }

  /** Only RESTART makes other connections give up the values that they have taken in advance. */
  private async flushCaches(sequences: Texts[]): Promise<void> {
    const statements = sequences
      .filter(({ is_cached }) => is_cached === "t")
      .map(
        ({ seq, value, called }) =>
          `alter sequence ${seq} restart; select setval(${literal(seq ?? "")}, ${value}, '${called}')`,
      );
    if (statements.length > 0) await this.client.results(...statements);
  }

  private async vacuum(): Promise<void> {
    await this.client.results("vacuum behat_api.journal");
    this.vacuumedSize = Number(
      await this.client.value("select pg_relation_size('behat_api.journal')"),
    );
  }

  private async changesBy(entries: string): Promise<TableChange[]> {
    const { client } = this;
    const [summary = [], [stamp] = []] = await client.results(
      "begin isolation level repeatable read",
      summaryOf(entries),
      this.isPrepared ? STAMP : "",
    );
    await this.checkSchema(stamp);
    const written = this.toWritten(summary).map(({ table }) => table);
    const tables = written.length > 0 ? (this.tables ??= await readTables(client)) : [];
    const changes = await readChanges(client, { catalog: this.catalog, tables, written }, entries);
    await client.results("commit");
    return changes;
  }
}
