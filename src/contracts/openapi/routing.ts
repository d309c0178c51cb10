import type { HttpRequest } from "../../http/messages";
import { originOf, percentDecode, splitUrl } from "../../http/url";
import { escapeRegExp } from "../../text/words";
import { memoize } from "../../util/memoize";
import type { Contract, Operation } from "./model";

export interface Route {
  operation: Operation;
  pathValues: Map<string, string>;
}

const LOOPBACK = /\/\/(localhost|127\.0\.0\.1|\[::1\])(?=:|$)/;
const sameOrigin = (a: string, b: string): boolean =>
  a.replace(LOOPBACK, "//") === b.replace(LOOPBACK, "//");

/** Whether the URL belongs to the API that the document describes, and not to another service. */
export function isContractOrigin({ origins }: Contract, url: string, baseUri: string): boolean {
  return [originOf(baseUri), ...origins].some((origin) => sameOrigin(origin, originOf(url)));
}

// An encoded slash stays encoded, so that it parts no segments.
const decodePath = (path: string): string =>
  percentDecode(path.replace(/%(2F|25)/gi, "%25$1")).toString();

const expressions = new WeakMap<Operation, RegExp>();

function matchTemplate(operation: Operation, path: string): Route | undefined {
  const { template } = operation;
  if (!path.startsWith(template.split("{", 1)[0] ?? "")) return undefined;
  const expression = memoize(
    expressions,
    operation,
    () =>
      new RegExp(
        `^${template
          .split(/\{[^}]*\}/)
          .map(escapeRegExp)
          .join("([^/]+)")}$`,
      ),
  );
  const values = expression.exec(path)?.slice(1);
  const names = values && [...template.matchAll(/\{([^}]*)\}/g)];
  return (
    names && {
      operation,
      pathValues: new Map(
        names.map(([, name = ""], index) => [name, percentDecode(values[index] ?? "").toString()]),
      ),
    }
  );
}

export function findRoute(
  { operations }: Contract,
  { method, url }: HttpRequest,
  baseUri: string,
): Route | undefined {
  const path = decodePath(splitUrl(url).path);
  const mountedAt = decodePath(splitUrl(baseUri).path).replace(/\/+$/, "");
  for (const operation of operations) {
    if (operation.method !== method) continue;
    // The API under test may be mounted deeper than the document's servers say.
    const bases = operation.basePaths.flatMap((base) =>
      mountedAt !== base && mountedAt.endsWith(base) ? [base, mountedAt] : [base],
    );
    for (const base of bases) {
      const route = path.startsWith(base)
        ? matchTemplate(operation, path.slice(base.length) || "/")
        : undefined;
      if (route) return route;
    }
  }
  return undefined;
}
