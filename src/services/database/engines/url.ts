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
const FIRST_HOST = /^(?<host>\[.*?\]|[^:,]*)(?::(?<port>\d+))?(?:,|$)/;
/** Parameters with which a driver would open another database than the one in the path. */
const OTHER_DATABASE = /^(database|dbname|db)$/i;

type Part = "scheme" | "user" | "password" | "hosts" | "host" | "port" | "name" | "query";
type Parts = Record<Part | "slashes" | "file", string>;

/** The named groups of the pattern. One that matched nothing is empty. */
function partsOf(pattern: RegExp, text: string): Parts {
  const groups = Object.entries(pattern.exec(text)?.groups ?? {});
  return Object.fromEntries(groups.map(([name, value = ""]) => [name, value])) as Parts;
}

export const queryOf = (url: string): URLSearchParams =>
  new URLSearchParams(/\?.*/.exec(url)?.[0] ?? "");

/** A relative path of SQLite is resolved from `root`. Errors never show the password. */
export function parseUrl(url: string, root: string): DatabaseUrl {
  if (FILE_URL.test(url)) return parseFileUrl(url, root);
  const server = SERVERS.get(/^([\w+]+):\/\//.exec(url)?.[1]?.toLowerCase() ?? "");
  if (server) return parseServerUrl(url, ...server);
  throw new Failure(
    "The database's URL must start with postgres://, postgresql://, mysql://, mariadb://, mongodb://, sqlite: or file:.",
  );
}

function serverPartsOf(url: string): Parts {
  const parts = partsOf(SERVER_URL, url);
  // An "@" after the host is the end of a password that has "?" in it.
  if (!parts.scheme || !FIRST_HOST.test(parts.hosts) || (!parts.name && parts.query.includes("@")))
    throw new Failure(
      "The database's URL cannot be read. In a user name or password, write / as %2F, ? as %3F and # as %23.",
    );
  return { ...parts, ...partsOf(FIRST_HOST, parts.hosts) };
}

function parseServerUrl(url: string, engine: EngineName, defaultPort: string): DatabaseUrl {
  const { scheme, user, password, hosts, host, port, name } = serverPartsOf(url);
  const query = queryOf(url);
  const shown = `${scheme}://${user && `${user}@`}${hosts}/${name}`;
  if (!name) throw new Failure(`The URL ${shown} names no database. Add its name after the "/".`);
  const other = [...query.keys()].find((key) => OTHER_DATABASE.test(key));
  if (other)
    throw new Failure(
      `The URL ${shown} has the parameter "${other}", which would lead the API past its copy. Name the database in the path alone.`,
    );
  return {
    engine,
    url,
    shown,
    name: unescape(name),
    host: unescape(host.replace(/^\[|\]$/g, "")),
    port: port || defaultPort,
    user: unescape(user) || (query.get("user") ?? ""),
    password: unescape(password) || (query.get("password") ?? ""),
    path: "",
  };
}

function pathOf({ scheme, slashes, file }: Parts, root: string): string {
  const name = unescape(file);
  const relative = path.resolve(root, name);
  if (slashes === "" || slashes === "//" || /^[a-z]:[\\/]/i.test(name)) return relative;
  const absolute = path.resolve("/", name);
  // Doctrine and SQLAlchemy read sqlite:///a.db as a relative path, and others as an absolute one.
  const isAmbiguous = slashes === "///" && scheme !== "file";
  return isAmbiguous && !fs.existsSync(absolute) && fs.existsSync(relative) ? relative : absolute;
}

function parseFileUrl(url: string, root: string): DatabaseUrl {
  const parts = partsOf(FILE_URL, url);
  const { scheme, slashes, file } = parts;
  if (file === "" || file === ":memory:" || queryOf(url).get("mode") === "memory")
    throw new Failure(
      "A SQLite database in memory cannot be shared with the API. Name a file, as in sqlite:test.db.",
    );
  const resolved = pathOf(parts, root);
  return {
    ...{ host: "", port: "", user: "", password: "" },
    engine: "sqlite",
    url,
    shown: `${scheme}:${slashes}${file}`,
    name: path.basename(resolved),
    path: resolved,
  };
}

function fileUrlWith(url: string, file: string): string {
  const { scheme, slashes, query } = partsOf(FILE_URL, url);
  const written = file.replaceAll(path.sep, "/").replace(/[%?#]/g, encodeURIComponent);
  if (slashes.length < 2) return `${scheme}:${written}${query}`;
  // With four slashes, both readings of sqlite:/// give the absolute path.
  return `${scheme}:${slashes === "//" || scheme === "file" ? "//" : "///"}${written}${query}`;
}

/** The URL of another database on the same server, or of another file, with all else as written. */
export function urlWith({ url, engine, name, user }: DatabaseUrl, nameOrPath: string): string {
  if (engine === "sqlite") return fileUrlWith(url, nameOrPath);
  const { query } = partsOf(SERVER_URL, url);
  const server = url.slice(0, url.lastIndexOf("/", url.length - query.length - 1));
  // MongoDB looks a user up in the database of the path, unless it is told where.
  const needsSource = /^mongodb:/i.test(url) && user && !/[?&]authSource=/i.test(query);
  const added = needsSource ? `${query ? "&" : "?"}authSource=${encodeURIComponent(name)}` : "";
  return `${server}/${encodeURIComponent(nameOrPath)}${query}${added}`;
}
