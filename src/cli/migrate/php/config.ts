// Turns a behat.php into what the same behat.yml would hold.
import { displayPath } from "../../../files/paths";
import { readText } from "../../../files/read";
import { isSection, merge, sectionOf, type Section } from "../section";
import { parsePhp, shortName } from "./syntax";
import { PhpObject, PhpReader, Unknown, type PhpCall } from "./values";

/** An argument by its position, or by its name. */
const argument = ({ args, named }: PhpCall, index: number, name: string): unknown =>
  named[name] ?? args[index];

class ConfigBuilder {
  constructor(private readonly note: (text: string) => void) {}

  /** The settings of a Config, Profile, Suite, Extension or GherkinOptions. */
  settingsOf({ construction, calls }: PhpObject): Section {
    const position = shortName(construction.name) === "Config" ? 0 : 1;
    let settings = sectionOf(this.plain(argument(construction, position, "settings")));
    for (const call of calls) {
      // What any other method sets is left out, and named among the dropped settings.
      const change = this.methods[call.name]?.(call, settings) ?? { [`${call.name}()`]: true };
      settings = sectionOf(merge(settings, change));
    }
    return settings;
  }

  /** The value without its unknown parts, which are named. */
  private plain(value: unknown, key?: string): unknown {
    if (value instanceof Unknown) {
      const what = key === undefined ? "a value" : `the value of "${key}"`;
      this.note(`${value.place}: ${what} is known only when it runs, and was left out.`);
      return undefined;
    }
    if (value instanceof PhpObject) return { [shortName(value.construction.name)]: true };
    if (Array.isArray(value)) {
      return value.map((item) => this.plain(item, key)).filter((item) => item !== undefined);
    }
    if (!isSection(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([name, inner]) => [name, this.plain(inner, name)]),
    );
  }

  private list({ args, named }: PhpCall): unknown[] {
    return (this.plain([...args, ...Object.values(named)]) as unknown[]).flat();
  }

  /** What `read` makes of the object that a method is given. */
  private given({ args, named }: PhpCall, read: (object: PhpObject) => Section): Section {
    const [value] = [...args, ...Object.values(named)];
    if (value instanceof PhpObject) return read(value);
    this.plain(value);
    return {};
  }

  private byName(call: PhpCall): Section {
    return this.given(call, (object) => {
      const name = this.plain(argument(object.construction, 0, "name"), "name");
      return typeof name === "string" ? { [name]: this.settingsOf(object) } : {};
    });
  }

  private filter(call: PhpCall): Section {
    return this.given(call, ({ construction }) => {
      const kind = shortName(construction.name)
        .replace(/Filter$/, "")
        .toLowerCase();
      return { [kind === "tag" ? "tags" : kind]: this.list(construction)[0] };
    });
  }

  private readonly methods: Record<string, (call: PhpCall, settings: Section) => Section> = {
    import: (call, { imports = [] }) => ({ imports: [imports, this.list(call)].flat() }),
    withProfile: (call) => this.byName(call),
    withPreferredProfile: (call) => ({ preferredProfileName: this.list(call)[0] }),
    withSuite: (call) => ({ suites: this.byName(call) }),
    withExtension: (call) => ({ extensions: this.byName(call) }),
    withGherkinOptions: (call) => ({
      gherkin: this.given(call, (options) => this.settingsOf(options)),
    }),
    withFilter: (call) => ({ filters: this.filter(call) }),
    withPaths: (call, { paths = [] }) => ({ paths: [paths, this.list(call)].flat() }),
    withContexts: (call, { contexts = [] }) => ({ contexts: [contexts, this.list(call)].flat() }),
    addContext: (call, { contexts = [] }) => {
      const name = this.plain(argument(call, 0, "context"));
      const args = this.plain(argument(call, 1, "constructorArgs"));
      const added = typeof name === "string" ? [{ [name]: args }] : [];
      return { contexts: [contexts, added].flat() };
    },
  };
}

/** A profile's `withFilter` is the `gherkin.filters` of YAML. */
function withGherkinFilters(profile: unknown): unknown {
  if (!isSection(profile) || !profile.filters) return profile;
  const { filters, ...others } = profile;
  return merge(others, { gherkin: { filters } });
}

/** `note` is told of all that cannot be read. The defaults stand in for it. */
export function readPhpConfig(file: string, note: (text: string) => void): Section {
  const scopes = parsePhp(readText(file), file);
  if ("problem" in scopes) {
    note(`${scopes.problem}, so Behat's defaults were taken.`);
    return {};
  }
  const config = scopes.map((scope) => new PhpReader(scope, note).read(scope.statements)).at(-1);
  if (!(config instanceof PhpObject) || shortName(config.construction.name) !== "Config") {
    const place = config instanceof Unknown ? config.place : displayPath(file);
    note(
      `${place} returns no Config that can be read without running it, so Behat's defaults were taken.`,
    );
    return {};
  }
  const settings = Object.entries(new ConfigBuilder(note).settingsOf(config));
  return Object.fromEntries(settings.map(([name, value]) => [name, withGherkinFilters(value)]));
}
