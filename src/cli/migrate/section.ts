/** A mapping in a Behat config. */
export type Section = Record<string, unknown>;

export const isSection = (value: unknown): value is Section =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const sectionOf = (value: unknown): Section => (isSection(value) ? value : {});

export function merge(base: unknown, override: unknown): unknown {
  if (!isSection(base) || !isSection(override)) return override ?? base ?? override;
  const keys = new Set([...Object.keys(base), ...Object.keys(override)]);
  return Object.fromEntries(Array.from(keys, (key) => [key, merge(base[key], override[key])]));
}

/** A suite's contexts, each with the arguments of its constructor. */
export function contextsOf(suite: Section): [name: string, args: Section][] {
  return [suite.contexts ?? "FeatureContext"].flat().flatMap((entry): [string, Section][] => {
    if (typeof entry === "string") return [[entry, {}]];
    return Object.entries(sectionOf(entry)).map(([name, args]) => {
      // The arguments may also be a list, of values or of mappings with one name.
      const listed = Array.isArray(args)
        ? args.map((each, index) => (isSection(each) ? each : { [index]: each }))
        : [sectionOf(args)];
      return [name, Object.assign({}, ...listed) as Section];
    });
  });
}
