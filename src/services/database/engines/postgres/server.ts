// Copies on a PostgreSQL server.
import { Failure } from "../../../../errors/failure";
import { isCopyOf, RUN_NAME, runName, type Server } from "../engine";
import { codeOf, connectFailure, mayNotCreate } from "../failures";
import type { DatabaseUrl } from "../types";
import { parseUrl, urlWith } from "../url";
import { digestOf, quoted } from "../values";
import { Client, literal, LOCK_CLASS } from "./client";
import { dumpInto } from "./dump";

/**
 * A copy's mark is a connection limit that is computed from its name, and is too high to matter.
 * Unlike a comment, it is set by CREATE DATABASE itself, so no kill leaves a copy without it.
 */
const markOf = (name: string): number => 2e9 + parseInt(digestOf(name).slice(0, 6), 16);

/** In use by others, or not the user's own. */
const NO_TEMPLATE = ["55006", "42501"];

/** A connection to the source would keep other runs from using it as a template. */
function openLobby(source: DatabaseUrl, root: string): Promise<Client> {
  return Client.open(parseUrl(urlWith(source, "postgres"), root), root, (error) =>
    ["3D000", "42501", "28000"].includes(codeOf(error))
      ? Client.open(source, root)
      : Promise.reject(connectFailure(source, error)),
  );
}

async function localeOf(client: Client, name: string): Promise<string> {
  const [found = {}] = await client.json<Partial<Record<string, string>>>(
    `select *, pg_encoding_to_char(encoding) as charset from pg_database where datname = ${literal(name)}`,
  );
  const provider = { i: "icu", b: "builtin" }[found.datlocprovider ?? ""];
  const options = {
    encoding: found.charset,
    lc_collate: found.datcollate,
    lc_ctype: found.datctype,
    locale_provider: provider,
    [`${provider}_locale`]: provider && (found.datlocale ?? found.daticulocale),
  };
  return Object.entries(options)
    .flatMap(([option, value]) => (value ? `${option} ${literal(value)}` : []))
    .join(" ");
}

/** What `ALTER DATABASE … SET` has stored is not part of a template or a dump. */
async function copySettings(client: Client, from: string, to: string): Promise<void> {
  const settings = await client.rows<{ setting: string }>(
    `select unnest(setconfig) as setting from pg_db_role_setting join pg_database d on d.oid = setdatabase
     where datname = $1 and setrole in (0, (select oid from pg_roles where rolname = session_user)) order by setrole`,
    [from],
  );
  for (const setting of ["synchronous_commit=off", ...settings.map((row) => row.setting)]) {
    const [name = "", value = ""] = setting.split(/=(.*)/s);
    // A source that is kept from writes has a copy in order to be written.
    if (name === "default_transaction_read_only") continue;
    await client
      .orRollBack(() =>
        client.results(
          "begin",
          `select set_config(${literal(name)}, ${literal(value)}, true)`,
          `alter database ${quoted(to)} set ${name.split(".").map(quoted).join(".")} from current`,
          "commit",
        ),
      )
      .catch((error: unknown) => {
        // Only a superuser could have set it, and only one could copy it.
        if (codeOf(error) !== "42501") throw error;
      });
  }
}

export async function openServer(source: DatabaseUrl, root: string, run: string): Promise<Server> {
  const client = await openLobby(source, root);
  const prefix = runName(source, run);
  const user = client.raw.user ?? "";
  await client.rows(`select pg_advisory_lock_shared(${LOCK_CLASS}, ${parseInt(run, 16)})`);

  async function markedCopies(): Promise<string[]> {
    const rows = await client.rows<{ name: string; mark: string }>(
      "select datname as name, datconnlimit as mark from pg_database where pg_has_role(datdba, 'usage')",
    );
    return rows.filter(({ name, mark }) => Number(mark) === markOf(name)).map(({ name }) => name);
  }

  const connectionsTo = (name: string): Promise<{ who: string }[]> =>
    client.rows(
      `select concat_ws(' of ', nullif(application_name, ''), usename) as who from pg_stat_activity
       where datname = $1 and pid <> pg_backend_pid() and usename is not null`,
      [name],
    );

  async function createDatabase(name: string, options = ""): Promise<void> {
    await client.rows(
      `create database ${quoted(name)} ${options} connection limit ${markOf(name)}`,
    );
  }

  async function copy(from: DatabaseUrl, name: string, signal: AbortSignal): Promise<void> {
    const others = await connectionsTo(from.name);
    let obstacle = `others are connected to it (${[...new Set(others.map(({ who }) => who))].join(", ")})`;
    try {
      if (others.length === 0) return await createDatabase(name, `template ${quoted(from.name)}`);
    } catch (error) {
      if (!NO_TEMPLATE.includes(codeOf(error))) throw error;
      obstacle =
        codeOf(error) === "42501" ? `"${user}" is not its owner` : "others are connected to it";
    }
    await createDatabase(name, `template template0 ${await localeOf(client, from.name)}`);
    await dumpInto(client, from, name, signal).catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      throw new Failure(
        `${source.shown} must be copied with pg_dump, because ${obstacle}. ${error.message}\nYou can also build the schema with the option database.setup.`,
      );
    });
  }

  /** WITH (FORCE) would fail for an owner whenever autovacuum is at work in the copy. */
  async function drop(name: string): Promise<void> {
    await client.rows(`alter database ${quoted(name)} allow_connections false`);
    await client.rows(
      "select pg_terminate_backend(pid) from pg_stat_activity where datname = $1 and pg_has_role(usesysid, 'usage')",
      [name],
    );
    await client.rows(`drop database if exists ${quoted(name)}`);
  }

  return {
    leftovers: markedCopies,
    async sweep(name) {
      const isRunning = await client.value(
        "select 1 from pg_locks where locktype = 'advisory' and classid = $1 and objid = $2",
        [LOCK_CLASS, parseInt(RUN_NAME.exec(name)?.[1] ?? "0", 16)],
      );
      if (!isRunning && name !== source.name && (await connectionsTo(name)).length === 0)
        await client.rows(`drop database if exists ${quoted(name)}`);
    },
    async sourceSize() {
      const sql = "select pg_database_size(oid) from pg_database where datname = $1";
      const size = await client.value(sql, [source.name]);
      return size === undefined ? undefined : Number(size);
    },
    async create(number, from, signal) {
      const sql = "select rolcreatedb or rolsuper from pg_roles where rolname = current_user";
      if ((await client.value(sql)) !== "t")
        throw mayNotCreate(source, user, `ALTER ROLE ${quoted(user)} CREATEDB;`);
      const name = `${prefix}_${number}`;
      await (from ? copy(from, name, signal) : createDatabase(name));
      await copySettings(client, (from ?? source).name, name);
      return { url: urlWith(source, name) };
    },
    async dropCopies() {
      for (const name of await markedCopies()) if (isCopyOf(prefix, name)) await drop(name);
    },
    close: () => client.close(),
  };
}
