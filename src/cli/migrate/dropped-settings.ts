import { clientOptions } from "./client-options";
import { IMBO, isKnownExtension, MINK } from "./extensions";
import { contextsOf, isSection, sectionOf, type Section } from "./section";

const TAKEN_FROM_SUITES = ["paths", "contexts", "enabled", "bundle", "filters.tags"];

/** The dotted names of all values in a section. */
function leavesOf(section: Section): string[] {
  return Object.entries(section).flatMap(([key, value]) => {
    const inner = isSection(value) ? leavesOf(value) : [];
    return inner.length > 0 ? inner.map((name) => `${key}.${name}`) : [key];
  });
}

function except(taken: string[], section: Section): string[] {
  const isTaken = (name: string): boolean =>
    taken.some((each) => `${each}.`.startsWith(`${name}.`) || name.startsWith(`${each}.`));
  return leavesOf(section).filter((name) => !isTaken(name));
}

function ofExtension(name: string, settings: Section): string[] {
  if (!isKnownExtension(name)) return [`the extension ${name}`];
  let dropped = except(["base_url", "rest.base_url"], settings);
  if (MINK.test(name)) dropped = except(["base_url", "files_path"], settings);
  if (IMBO.test(name)) {
    const ofClient = clientOptions(sectionOf(settings.apiClient)).dropped;
    dropped = [
      ...except(["base_uri", "apiClient"], settings),
      ...ofClient.map((key) => `apiClient.${key}`),
    ];
  }
  return dropped.length > 0 ? [`${dropped.join(", ")} of ${name}`] : [];
}

function ofSuite(suite: Section): string[] {
  const ofContexts = contextsOf(suite).flatMap(([context, args]) =>
    Object.entries(args)
      // An argument such as "@doctrine" is a service, and no setting.
      .filter(([name, value]) => name !== "dummyDataPath" && !String(value).startsWith("@"))
      .map(([name]) => `the argument ${name} of ${context}`),
  );
  const { filters, ...others } = suite;
  const own = [
    ...Object.keys(others).filter((key) => !TAKEN_FROM_SUITES.includes(key)),
    ...except(TAKEN_FROM_SUITES, { filters }),
  ];
  return [...own.map((name) => `${name} of a suite`), ...ofContexts];
}

/** Every setting of a profile that the Jest config does not carry. Values may be secrets. */
export function droppedSettings({ suites, extensions, ...others }: Section): string[] {
  return [
    ...except(["gherkin.filters.tags"], others),
    ...Object.values(sectionOf(suites)).flatMap((suite) => ofSuite(sectionOf(suite))),
    ...Object.entries(sectionOf(extensions)).flatMap(([name, settings]) =>
      ofExtension(name, sectionOf(settings)),
    ),
  ];
}
