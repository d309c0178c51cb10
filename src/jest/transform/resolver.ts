import { fileURLToPath } from "node:url";

interface ResolverOptions {
  conditions?: string[];
  defaultResolver(request: string, options: ResolverOptions): string;
}

/** A second try for an `import` that is compiled to `require`. */
function asImport(request: string, options: ResolverOptions): string {
  // In ES module projects, TypeScript imports `./users.ts` as `./users.js`.
  const source = request.replace(/^(\..*\.[cm]?)j(sx?)$/, "$1t$2");
  // A package may export nothing for `require`.
  const conditions = options.conditions && [...options.conditions, "import"];
  return options.defaultResolver(source, { ...options, conditions });
}

export function sync(specifier: string, options: ResolverOptions): string {
  // An import() of a computed path takes it as a URL.
  const request = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
  try {
    return options.defaultResolver(request, options);
  } catch {
    return asImport(request, options);
  }
}
