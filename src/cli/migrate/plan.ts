import fs from "node:fs";
import path from "node:path";
import { relativePath } from "../../files/paths";
import { toCucumberSyntax } from "../../gherkin/tags";
import type { DialectName, CoreOptions } from "../../options/types";
import { expandPaths } from "../files";
import { clientOptions } from "./client-options";
import type { Context } from "./contexts";
import { dialectsOf } from "./dialects";
import { IMBO, MINK, WEBAPI } from "./extensions";
import type { Project } from "./project";
import { contextsOf, sectionOf, type Section } from "./section";

/** One Behat suite in our terms. */
export interface SuitePlan {
  name: string;
  /** Absolute. */
  paths: string[];
  featureFiles: string[];
  options: CoreOptions;
  contexts: Context[];
}

const isString = (value: unknown): value is string => typeof value === "string";

const absolute = (written: unknown, base: string): string =>
  path.resolve(base, String(written).replaceAll("%paths.base%", base));

const relative = (file: string, base: string): string => relativePath(base, file) || ".";

function extensionOf(profile: Section, pattern: RegExp): Section {
  const extensions = Object.entries(sectionOf(profile.extensions));
  return sectionOf(extensions.find(([name]) => pattern.test(name))?.[1]);
}

function pathsOf(name: string, { paths, bundle }: Section, { base, todo }: Project): string[] {
  const usual = isString(bundle) ? path.join("src", bundle, "Features") : "features";
  const listed = isString(paths) ? [paths] : Object.values(paths ?? []);
  const all = (listed.length > 0 ? listed : [usual]).map((each) => absolute(each, base));
  for (const missing of all.filter((each) => !fs.existsSync(each))) {
    todo.add(`The suite "${name}" names ${relative(missing, base)}, which does not exist.`);
  }
  return all;
}

function tagsOf(suite: Section, profile: Section): string | undefined {
  const filters = [sectionOf(profile.gherkin).filters, suite.filters].map(sectionOf);
  const expressions = filters.flatMap(({ tags }) => (tags ? [[tags].flat().join(",")] : []));
  if (expressions.length < 2) return expressions[0];
  return expressions.map((each) => `(${toCucumberSyntax(each)})`).join(" and ");
}

/**
 * Mink's Symfony drivers call the application in process, so their base_url is often a name such as
 * example.com.
 */
function isInProcess(mink: Section): boolean {
  const sessions = sectionOf(mink.sessions);
  const session = sessions[String(mink.default_session)] ?? Object.values(sessions)[0];
  const drivers = [mink.default_session, ...Object.keys(sectionOf(session ?? mink))];
  return drivers.some((name) => /^symfony2?$/.test(String(name)));
}

const usesImbo = (dialects: DialectName[]): boolean =>
  dialects.some((dialect) => dialect.startsWith("imbo"));

function baseUriOf(
  profile: Section,
  dialects: DialectName[],
  { todo }: Project,
): string | undefined {
  const imbo = usesImbo(dialects) ? extensionOf(profile, IMBO) : {};
  const webapi = dialects.includes("webapi") ? extensionOf(profile, WEBAPI) : {};
  const mink = extensionOf(profile, MINK);
  const address = [
    sectionOf(imbo.apiClient).base_uri,
    imbo.base_uri,
    webapi.base_url,
    sectionOf(webapi.rest).base_url,
    !isInProcess(mink) && mink.base_url,
  ].find(isString);
  if (address !== undefined && /^https?:\/\/[^%?#]+$/.test(address)) return address;

  let reason = "names no address";
  if (isInProcess(mink)) reason = "calls the application in process, and not over HTTP";
  if (address) reason = `has ${address}`;
  todo.add(
    `Set the "baseUri" or "server" option, or BEHAT_API_BASE_URI: the Behat config ${reason}.`,
  );
  return undefined;
}

function filesPathOf(
  suite: Section,
  profile: Section,
  { base, todo }: Project,
): string | undefined {
  const ofContexts = contextsOf(suite).map(([, args]) => args.dummyDataPath);
  const written = [...ofContexts, extensionOf(profile, MINK).files_path].filter(isString);
  const [first, ...others] = new Set(written.map((each) => relative(absolute(each, base), base)));
  for (const other of others) {
    todo.add(`There is one "filesPath", which is ${first}. Move the files of ${other} there.`);
  }
  return first;
}

function planSuite(name: string, suite: Section, profile: Section, project: Project): SuitePlan {
  const paths = pathsOf(name, suite, project);
  const featureFiles = expandPaths(
    paths.filter((each) => fs.existsSync(each)),
    "**/*.feature",
  );
  const contexts = contextsOf(suite).flatMap(([context]) => project.contexts.named(context));
  const contextNames = contexts.flatMap(({ lineage }) => lineage);
  const extensionNames = Object.keys(sectionOf(profile.extensions));
  const dialects = dialectsOf(contextNames, extensionNames, featureFiles, project);
  const client = usesImbo(dialects) ? sectionOf(extensionOf(profile, IMBO).apiClient) : {};
  const options: CoreOptions = {
    baseUri: baseUriOf(profile, dialects, project),
    dialect: dialects.length > 1 ? dialects : dialects[0],
    isolate: false,
    filesPath: filesPathOf(suite, profile, project),
    tags: tagsOf(suite, profile),
    ...clientOptions(client).options,
  };
  return { name, paths, featureFiles, options, contexts };
}

/** Suites that differ only in what PHP does with them, such as the database, become one. */
function withoutTwins(suites: SuitePlan[], { todo }: Project): SuitePlan[] {
  const keyOf = ({ paths, options }: SuitePlan): string => JSON.stringify([paths, options]);
  return suites.flatMap((suite) => {
    const twins = suites.filter((other) => keyOf(other) === keyOf(suite));
    if (twins[0] !== suite) return [];
    if (twins.length > 1) {
      todo.add(
        `The suites ${twins.map(({ name }) => name).join(", ")} have the same features and options here, so they run once. If they tested different set-ups, run Jest once against each.`,
      );
    }
    return [{ ...suite, contexts: twins.flatMap(({ contexts }) => contexts) }];
  });
}

export function planProfile(profile: Section, project: Project): SuitePlan[] {
  const declared = Object.entries(sectionOf(profile.suites));
  const suites = declared.length > 0 ? declared : Object.entries({ default: {} });
  const plans = suites
    .filter(([, suite]) => suite !== false && sectionOf(suite).enabled !== false)
    .map(([name, suite]) => planSuite(name, sectionOf(suite), profile, project));
  return withoutTwins(plans, project);
}
