// Upstream: packages/expect/src/jestMatchersObject.ts. Read in 29.7.0, 30.0.0, 30.4.2 and 30.5.2.

/**
 * All copies of `expect` in a sandbox share one table of matchers, and loading another copy would
 * replace Jest's own in it.
 */
export function keepingMatchers<Loaded>(global: object, load: () => Loaded): Loaded {
  const shared = Reflect.get(global, Symbol.for("$$jest-matchers-object")) as
    { matchers: object } | undefined;
  const before = { ...shared?.matchers };
  const loaded = load();
  Object.assign(shared?.matchers ?? {}, before);
  return loaded;
}
