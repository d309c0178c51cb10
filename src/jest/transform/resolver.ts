interface ResolverOptions {
  defaultResolver(request: string, options: ResolverOptions): string;
}

/** In ES module projects, TypeScript imports `./users.ts` as `./users.js`. */
export function sync(request: string, options: ResolverOptions): string {
  try {
    return options.defaultResolver(request, options);
  } catch (error) {
    const source = request.replace(/^(\..*\.[cm]?)j(sx?)$/, "$1t$2");
    if (source === request) throw error;
    return options.defaultResolver(source, options);
  }
}
