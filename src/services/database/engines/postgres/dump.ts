// Copies a database that cannot be a template, by piping pg_dump into pg_restore.
import { spawn, type ChildProcessWithoutNullStreams as Child } from "node:child_process";
import fs from "node:fs";
import { Failure } from "../../../../errors/failure";
import { firstLines, indent } from "../../../../text/words";
import { PATIENCE_MS } from "../engine";
import { codeOf } from "../failures";
import type { DatabaseUrl } from "../types";
import { queryOf } from "../url";
import type { Client } from "./client";

/** A copy can do without these, which need another owner or a newer server. */
const DISPENSABLE = /Command was: (SET|COMMENT ON|GRANT|REVOKE|ALTER DEFAULT PRIVILEGES) /;

function program(name: string, version: number): string {
  const folders = [`/usr/lib/postgresql/${version}/bin`, `/usr/pgsql-${version}/bin`];
  return folders.map((folder) => `${folder}/${name}`).find((file) => fs.existsSync(file)) ?? name;
}

/** The server that the driver has reached, in libpq's syntax and without the password. */
function connectionTo(
  { raw: { host, port, user } }: Client,
  source: DatabaseUrl,
  dbname: string,
): string {
  const tls = [...queryOf(source.url)]
    .filter(([key]) => /^ssl(mode|cert|key|rootcert)$/.test(key))
    .map(([key, value]) => [key, value.replace("no-verify", "require")]);
  return [...Object.entries({ host, port, user, dbname }), ...tls]
    .map(([key, value]) => `${key}='${String(value).replace(/['\\]/g, "\\$&")}'`)
    .join(" ");
}

/** What the program complained of, if it failed. */
function errorsOf(child: Child): Promise<string[]> {
  let output = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (output += text));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => {
      const errors = output.split(/^(?=pg_\w+: )/m).filter((entry) => /^pg_\w+: error/.test(entry));
      if (code === 0) resolve([]);
      else if (/errors ignored on restore/.test(output))
        resolve(errors.filter((entry) => !DISPENSABLE.test(entry)));
      else resolve([output || `It ended with ${signal ?? code}.`]);
    });
  });
}

export async function dumpInto(
  client: Client,
  from: DatabaseUrl,
  name: string,
  signal: AbortSignal,
): Promise<void> {
  const version = Math.floor(Number(await client.value("show server_version_num")) / 1e4);
  // These two variables would lead libpq to another server than the driver's.
  const { PGHOSTADDR, PGSERVICE, ...inherited } = process.env;
  const env = { ...inherited, LC_ALL: "C", PGPASSWORD: client.raw.password || undefined };
  const start = (tool: string, database: string, ...options: string[]): Child =>
    spawn(
      program(tool, version),
      ["--no-password", `--dbname=${connectionTo(client, from, database)}`, ...options],
      { env, signal },
    );
  const dump = start(
    "pg_dump",
    from.name,
    "-Fc",
    "-Z0",
    "--no-subscriptions",
    `--lock-wait-timeout=${PATIENCE_MS}`,
  );
  const restore = start("pg_restore", name, "--no-owner", "--no-tablespaces");
  dump.stdout.pipe(restore.stdin).on("error", () => dump.stdout.destroy());
  const [dumped, restored] = await Promise.all([errorsOf(dump), errorsOf(restore)]).catch(
    (error: unknown) => {
      for (const child of [dump, restore]) child.kill();
      if (codeOf(error) !== "ENOENT") throw error;
      throw new Failure(
        `Install the client programs of PostgreSQL ${version}, and put them on the PATH.`,
      );
    },
  );
  const lines = [...dumped, ...restored].join("").trim().split(/\n+/);
  if (lines[0]) throw new Failure(`That failed:\n${indent(firstLines(lines, 8).join("\n"))}`);
}
