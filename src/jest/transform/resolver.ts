import path from "node:path";
import { fileURLToPath } from "node:url";
import { lazy, memoize } from "../../util/memoize";

interface ResolverOptions {
  basedir: string;
  conditions?: string[];
  defaultResolver(request: string, options: ResolverOptions): string;
}

const tsconfigs = lazy(() => require("get-tsconfig") as typeof import("get-tsconfig"));
const aliases = new Map<string, ((request: string) => string[]) | null>();

const isPath = (request: string): boolean => request.startsWith(".") || path.isAbsolute(request);

/** Jest first tries our runner's and sequencer's paths with these prefixes, in every run. */
const JESTS_GUESS = /^jest-(?:runner|sequencer)-/;

/** Where `paths` or `baseUrl` in the nearest tsconfig.json put a module. */
function aliasedPaths(request: string, folder: string): string[] {
  if (isPath(request) || JESTS_GUESS.test(request)) return [];
  if (folder.split(path.sep).includes("node_modules")) return [];
  const pathsOf = memoize(aliases, folder, () => {
    const tsconfig = tsconfigs().getTsconfig(folder);
    return tsconfig && tsconfigs().createPathsMatcher(tsconfig);
  });
  return pathsOf?.(request) ?? [];
}

/** A second try for an `import` that is compiled to `require`. */
function asImport(request: string, options: ResolverOptions): string {
  // In ES module projects, TypeScript imports `./users.ts` as `./users.js`.
  const source = isPath(request) ? request.replace(/(\.[cm]?)j(sx?)$/, "$1t$2") : request;
  // A package may export nothing for `require`.
  const conditions = options.conditions && [...options.conditions, "import"];
  return options.defaultResolver(source, { ...options, conditions });
}

function resolve(request: string, options: ResolverOptions): string {
  try {
    return options.defaultResolver(request, options);
  } catch {
    return asImport(request, options);
  }
}

export function sync(specifier: string, options: ResolverOptions): string {
  // An import() of a computed path takes it as a URL.
  const request = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
  try {
    return resolve(request, options);
  } catch (error) {
    for (const aliased of aliasedPaths(request, options.basedir)) {
      try {
        return resolve(aliased, options);
      } catch {
        // An alias may name several places.
      }
    }
    throw error;
  }
}
