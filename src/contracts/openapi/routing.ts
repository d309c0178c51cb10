import type { HttpRequest } from "../../http/messages";
import { originOf, percentDecode, splitUrl } from "../../http/url";
import { escapeRegExp } from "../../text/words";
import { memoize } from "../../util/memoize";
import type { Contract, Operation, Servers } from "./model";
import { asBasePath } from "./servers";

/** Where the API under test is served. */
export interface Mount {
  baseUri: string;
  /** Stands in for the document's servers. */
  basePath?: string;
  /** A mock has no base path, unless its caller adds one. */
  mayLackBasePath?: boolean;
}

export interface Route {
  operation: Operation;
  pathValues: Map<string, string>;
}

const VARIABLE = /\{([^}]*)\}/g;
const LOOPBACK = /\/\/(localhost|127\.0\.0\.1|\[::1\])(?=:|$)/;

/** The source of an expression in which each variable of the template is `anyValue`. */
const sourceOf = (template: string, anyValue: string): string =>
  template
    .split(/\{[^}]*\}/)
    .map(escapeRegExp)
    .join(anyValue);

const expressions = new Map<string, RegExp>();
const expression = (source: string): RegExp =>
  memoize(expressions, source, () => new RegExp(source));

const documentedOrigins = new WeakMap<Contract, string[]>();

function originsOf(contract: Contract): string[] {
  return memoize(documentedOrigins, contract, () => [
    ...new Set(contract.operations.flatMap(({ servers }) => servers.origins)),
  ]);
}

/** Whether a URL has one of the origins. All names of this machine are the same host. */
export function hasOrigin(url: string, origins: string[]): boolean {
  const unified = (origin: string): string => origin.replace(LOOPBACK, "//");
  const actual = unified(originOf(url));
  return origins.some((origin) =>
    expression(`^${sourceOf(unified(origin), "[^./:]+")}$`).test(actual),
  );
}

/** Whether the URL belongs to the API that the document describes, and not to another service. */
export function isContractOrigin(contract: Contract, url: string, mount: Mount): boolean {
  const documented = mount.basePath === undefined ? originsOf(contract) : [];
  return hasOrigin(url, [originOf(mount.baseUri), ...documented]);
}

export function basePathsOf(servers: Servers, { basePath, mayLackBasePath }: Mount): string[] {
  if (basePath !== undefined) return [asBasePath(basePath)];
  return mayLackBasePath ? [...servers.basePaths, ""] : servers.basePaths;
}

// An encoded slash stays encoded, so that it parts no segments.
const decodedPathOf = (url: string): string =>
  percentDecode(splitUrl(url).path.replace(/%(2F|25)/gi, "%25$1")).toString();

/** What is left of a URL's path below each base that it starts with. */
function pathsBelow(servers: Servers, url: string, mount: Mount): string[] {
  const path = decodedPathOf(url);
  const mountedAt = decodedPathOf(mount.baseUri).replace(/\/+$/, "");
  return basePathsOf(servers, mount).flatMap((base) => {
    const source = sourceOf(base, "[^/]+");
    const prefixes = [...(expression(`^${source}`).exec(path) ?? [])];
    // The API under test may be mounted deeper than the document's servers say.
    if (expression(`${source}$`).test(mountedAt) && path.startsWith(mountedAt))
      prefixes.push(mountedAt);
    return prefixes.map((prefix) => path.slice(prefix.length) || "/");
  });
}

function matchTemplate(operation: Operation, path: string): Route | undefined {
  const { template } = operation;
  if (!path.startsWith(template.split("{", 1)[0] ?? "")) return undefined;
  const match = expression(`^${sourceOf(template, "([^/]+)")}$`).exec(path);
  if (!match) return undefined;
  const pathValues = new Map<string, string>();
  for (const [index, [, name = ""]] of [...template.matchAll(VARIABLE)].entries())
    pathValues.set(name, percentDecode(match[index + 1] ?? "").toString());
  return { operation, pathValues };
}

export function findRoute(
  { operations, unreadable }: Contract,
  { method, url }: Pick<HttpRequest, "method" | "url">,
  mount: Mount,
): Route | undefined {
  // Most operations share their servers.
  const paths = new Map<Servers, string[]>();
  const among = (candidates: Operation[], wanted: string): Route | undefined => {
    for (const operation of candidates) {
      if (operation.method !== wanted) continue;
      const { servers } = operation;
      for (const path of memoize(paths, servers, () => pathsBelow(servers, url, mount))) {
        const route = matchTemplate(operation, path);
        if (route) return route;
      }
    }
    return undefined;
  };
  // HTTP has every GET answer a HEAD too.
  const asGet = (): Route | undefined => (method === "HEAD" ? among(operations, "GET") : undefined);
  return among(operations, method) ?? asGet() ?? among(unreadable, "*");
}
