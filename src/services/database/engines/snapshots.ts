// The baseline of SQLite, MySQL and MongoDB: a saved copy of each table that has rows, and a
// version that tells which tables were written since.
import { changeOf } from "./changes";
import type { Tracker } from "./engine";
import { checkSameSchema, noBaseline, stillDiffers, type Definitions } from "./failures";
import type { Mark, Row, Table, TableChange } from "./types";
import { digestOf } from "./values";

/** A table at one time. */
export interface Snapshot {
  table: string;
  /** Undefined if the table did not exist, which only MongoDB allows. */
  version?: string;
  /** The name under which its rows are saved, unless it had none. */
  saved?: string;
}

export interface SnapshotStore {
  /** Whether the saved rows lie outside the database, where a starting app does not meet them. */
  isSeparate: boolean;
  readState(): Promise<string | undefined>;
  writeState(state: string): Promise<void>;
  /** Prepares for `versions` and `restore`. */
  install(): Promise<void>;
  /** Removes all of ours, beginning with the state. */
  uninstall(): Promise<void>;
  /** Waits for the open transactions that have written. */
  settle(): Promise<unknown>;
  definitions(): Promise<Definitions>;
  /** For each table, a text that differs when its rows or its next id do. */
  versions(): Promise<Map<string, string>>;
  /** False if there were no rows to save. */
  save(table: string, name: string): Promise<boolean>;
  /** Afterwards each table has the rows and the version of its snapshot. */
  restore(snapshots: Snapshot[]): Promise<void>;
  /** The table as users see it; undefined for those that the engine keeps for itself. */
  describe(table: string): Promise<Table | undefined>;
  read(table: Table, saved?: string): Promise<Row[]>;
}

interface State {
  definitions: Definitions;
  snapshots: Snapshot[];
  /** It is no baseline any more, but the next one can reuse its saved rows. */
  isRewound?: boolean;
}

type Snapshots = Map<string, Snapshot>;

const byTable = (snapshots: Snapshot[]): Snapshots =>
  new Map(snapshots.map((snapshot) => [snapshot.table, snapshot]));

/** The snapshots whose tables have another version now. */
function outdated(snapshots: Snapshots, versions: Map<string, string>): Snapshot[] {
  return [...new Set([...snapshots.keys(), ...versions.keys()])]
    .map((table) => snapshots.get(table) ?? { table })
    .filter(({ table, version }) => versions.get(table) !== version);
}

export class SnapshotTracker implements Tracker {
  /** The tables that `BeforeAll` wrote. */
  private kept: Snapshot[] = [];
  private parsed?: { text: string; state: State };

  constructor(private readonly store: SnapshotStore) {}

  async hasBaseline(): Promise<boolean> {
    const state = await this.readState();
    return state !== undefined && !state.isRewound;
  }

  async takeBaseline(): Promise<void> {
    const earlier = await this.readState();
    if (earlier && !earlier.isRewound) return;
    await this.store.settle();
    if (!earlier) await this.store.uninstall();
    await this.store.install();
    const definitions = await this.store.definitions();
    const reusable = byTable(
      earlier?.snapshots.filter(({ table }) => earlier.definitions[table] === definitions[table]) ??
        [],
    );
    const snapshots: Snapshot[] = [];
    for (const [table, version] of await this.store.versions()) {
      const old = reusable.get(table);
      snapshots.push(old?.version === version ? old : await this.save("base", table, version));
    }
    await this.store.writeState(JSON.stringify({ definitions, snapshots }));
  }

  async rewind(): Promise<void> {
    if (!(await this.hasBaseline())) return;
    await this.reset("baseline");
    if (!this.store.isSeparate) return this.store.uninstall();
    await this.store.writeState(JSON.stringify({ ...(await this.readState()), isRewound: true }));
  }

  async keepForFile(): Promise<void> {
    const baseline = byTable((await this.checkedState()).snapshots);
    const versions = await this.store.versions();
    this.kept = [];
    for (const { table } of outdated(baseline, versions))
      this.kept.push(await this.save("file", table, versions.get(table)));
  }

  async reset(to: "baseline" | "file"): Promise<void> {
    if (to === "baseline") this.kept = [];
    const wanted = byTable([...(await this.checkedState()).snapshots, ...this.kept]);
    let written = outdated(wanted, await this.store.versions());
    // A write of the last scenario may arrive late, so what is left gets further turns.
    for (let turn = 0; written.length > 0; turn++) {
      if (turn === 3) throw stillDiffers(written.map(({ table }) => table));
      await this.store.restore(written);
      written = outdated(wanted, await this.store.versions());
    }
  }

  /** Reads only the tables that the scenario has written so far. The others are saved already. */
  async mark(): Promise<Mark> {
    const { store } = this;
    const saved = byTable([...(await this.baseline()).snapshots, ...this.kept]);
    const versions = await store.versions();
    const read = new Map<string, Row[]>();
    for (const { table: id } of outdated(saved, versions)) {
      const table = await store.describe(id);
      if (table) read.set(id, await store.read(table));
    }
    const then = byTable([...versions].map(([table, version]) => ({ table, version })));
    return {
      async changes() {
        const changes: TableChange[] = [];
        const now = await store.versions();
        for (const { table: id } of outdated(then, now)) {
          const [table, name] = [await store.describe(id), saved.get(id)?.saved];
          if (!table) continue;
          const before = read.get(id) ?? (name ? await store.read(table, name) : []);
          changes.push(...changeOf(table, before, await store.read(table)));
        }
        return changes;
      },
    };
  }

  uninstall(): Promise<void> {
    return this.store.uninstall();
  }

  private async save(layer: string, table: string, version?: string): Promise<Snapshot> {
    const name = `${layer}_${digestOf(table)}`;
    return { table, version, saved: (await this.store.save(table, name)) ? name : undefined };
  }

  private async readState(): Promise<State | undefined> {
    const text = await this.store.readState();
    if (text === undefined) return undefined;
    if (text !== this.parsed?.text) this.parsed = { text, state: JSON.parse(text) as State };
    return this.parsed.state;
  }

  private async baseline(): Promise<State> {
    const state = await this.readState();
    if (!state || state.isRewound) throw noBaseline();
    return state;
  }

  private async checkedState(): Promise<State> {
    await this.store.settle();
    const state = await this.baseline();
    checkSameSchema(state.definitions, await this.store.definitions());
    return state;
  }
}
