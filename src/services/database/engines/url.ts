// Database URLs. `URL` would respell them, and cannot read MongoDB's lists of hosts.
import fs from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { Failure } from "../../../errors/failure";
import type { DatabaseUrl, EngineName } from "./types";

const SERVERS = new Map<string, [engine: EngineName, port: string]>([
  ["postgres", ["postgres", "5432"]],
  ["postgresql", ["postgres", "5432"]],
  ["mysql", ["mysql", "3306"]],
  ["mariadb", ["mysql", "3306"]],
  ["mongodb", ["mongodb", "27017"]],
  ["mongodb+srv", ["mongodb", ""]],
]);
const SERVER_URL =
  /^(?<scheme>[\w+]+):\/\/(?:(?<user>[^:/?#]*)(?::(?<password>[^/?#]*))?@)?(?<hosts>[^/?#@]*)(?:\/(?<name>[^/?#@]*))?(?<query>\?[^#]*)?$/;
const FILE_URL = /^(?<scheme>sqlite|file):(?<slashes>\/*)(?<file>[^?]*)(?<query>\?.*)?$/i;
/** Parameters with which a driver would open another database than the one in the path. */
const OTHER_DATABASE = /[?&](database|dbname|db)=/i;

const partsOf = (pattern: RegExp, url: string): Partial<Record<string, string>> | undefined =>
  pattern.exec(url)?.groups;

export const queryOf = (url: string): URLSearchParams =>
  new URLSearchParams(/\?.*/.exec(url)?.[0] ?? "");

/** A relative path of SQLite is resolved from `root`. Errors never show the URL. */
export function parseUrl(url: string, root: string): DatabaseUrl {
  if (FILE_URL.test(url)) return parseFileUrl(url, root);
  const server = SERVERS.get(/^([\w+]+):\/\//.exec(url)?.[1]?.toLowerCase() ?? "");
  if (!server)
    throw new Failure(
      "The database's URL must start with postgres://, postgresql://, mysql://, mariadb://, mongodb://, sqlite: or file:.",
    );
  const { scheme, user, password, hosts, name, query = "" } = partsOf(SERVER_URL, url) ?? {};
  const [, host, port] = /^(\[.*?\]|[^:,]*)(?::(\d+))?(?:,|$)/.exec(hosts ?? "") ?? [];
  if (hosts === undefined || host === undefined)
    throw new Failure(
      "The database's URL cannot be read. In a user name or password, write / as %2F, ? as %3F and # as %23.",
    );
  const shown = `${scheme}://${user ? `${user}@` : ""}${hosts}/${name ?? ""}`;
  if (!name) throw new Failure(`The URL ${shown} names no database. Add its name after the "/".`);
  const other = OTHER_DATABASE.exec(query)?.[1];
  if (other)
    throw new Failure(
      `The URL ${shown} has the parameter "${other}", which would lead the API past its copy. Name the database in the path alone.`,
    );
  return {
    engine: server[0],
    url,
    shown,
    name: unescape(name),
    host: unescape(host.replace(/^\[|\]$/g, "")),
    port: port ?? server[1],
    user: unescape(user ?? queryOf(url).get("user") ?? ""),
    password: password === undefined ? (queryOf(url).get("password") ?? "") : unescape(password),
    path: "",
  };
}

function parseFileUrl(url: string, root: string): DatabaseUrl {
  const { scheme = "", slashes = "", file = "" } = partsOf(FILE_URL, url) ?? {};
  if (file === "" || file === ":memory:" || queryOf(url).get("mode") === "memory")
    throw new Failure(
      "A SQLite database in memory cannot be shared with the API. Name a file, as in sqlite:test.db.",
    );
  const name = unescape(file);
  const relative = path.resolve(root, name);
  const absolute = /^[a-z]:[\\/]/i.test(name) ? relative : path.resolve("/", name);
  // Doctrine and SQLAlchemy read sqlite:///a.db as a relative path, and others as an absolute one.
  const isRelative =
    slashes === "" ||
    slashes === "//" ||
    (slashes === "///" && scheme !== "file" && !fs.existsSync(absolute) && fs.existsSync(relative));
  const resolved = isRelative ? relative : absolute;
  return {
    ...{ host: "", port: "", user: "", password: "" },
    engine: "sqlite",
    url,
    shown: `${scheme}:${slashes}${file}`,
    name: path.basename(resolved),
    path: resolved,
  };
}

/** The URL of another database on the same server, or of another file, with all else as written. */
export function urlWith({ url, engine, name, user }: DatabaseUrl, nameOrPath: string): string {
  if (engine === "sqlite") {
    const { scheme = "", slashes = "", query = "" } = partsOf(FILE_URL, url) ?? {};
    // With four slashes, both readings of sqlite:/// give the absolute path.
    const lead = slashes.length < 2 ? "" : slashes === "//" || scheme === "file" ? "//" : "///";
    const file = nameOrPath.replaceAll(path.sep, "/").replace(/[%?#]/g, encodeURIComponent);
    return `${scheme}:${lead}${file}${query}`;
  }
  const query = partsOf(SERVER_URL, url)?.query ?? "";
  const server = url.slice(0, url.lastIndexOf("/", url.length - query.length - 1));
  // MongoDB looks a user up in the database of the path, unless it is told where.
  const needsSource = url.startsWith("mongodb:") && user && !/[?&]authSource=/i.test(query);
  const added = needsSource ? `${query ? "&" : "?"}authSource=${encodeURIComponent(name)}` : "";
  return `${server}/${encodeURIComponent(nameOrPath)}${query}${added}`;
}
