import fs from "node:fs";
import path from "node:path";
import { relativePath } from "../../files/paths";
import { readText } from "../../files/read";
import { toCucumberSyntax } from "../../gherkin/tags";
import type { DialectName, Options } from "../../options/types";
import { expandPaths } from "../files";
import { sectionOf, type Section } from "./behat-config";
import type { PhpContexts } from "./php-project";

/** One Behat suite in our terms. */
export interface SuitePlan {
  name: string;
  /** Absolute. */
  paths: string[];
  options: Options;
}

export interface Project {
  base: string;
  php: PhpContexts;
  packages: Map<string, string>;
  /** What the user must see to. */
  todo: Set<string>;
}

const IMBO = /Imbo\\+BehatApiExtension/i;
const WEBAPI = /WebApiExtension|WebApiContext|RestApiContext/i;
const BEHATCH = /behatch/i;
const MINK = /MinkExtension/i;

export const featureFilesOf = ({ paths }: Pick<SuitePlan, "paths">): string[] =>
  expandPaths(
    paths.filter((each) => fs.existsSync(each)),
    "**/*.feature",
  );

function imboVersion({ packages, todo }: Project, paths: string[]): DialectName {
  // Of a range such as "^1.0 || ^2.0", Composer installs the highest.
  const major = /(\d+)/.exec(
    packages.get("imbo/behat-api-extension")?.split("|").at(-1) ?? "",
  )?.[1];
  if (major) return Number(major) <= 1 ? "imbo1" : "imbo";
  const usesVersion1 = featureFilesOf({ paths }).some((file) =>
    /the response body contains:|using HTTP \S+ with (JSON )?body:|the response body is an (empty )?array/i.test(
      readText(file),
    ),
  );
  todo.add(
    `Check the "dialect" option: composer.json does not tell imbo's version, and the sentences in use suggest ${usesVersion1 ? "1" : "2 or later"}.`,
  );
  return usesVersion1 ? "imbo1" : "imbo";
}

/**
 * The names of a suite's contexts, and of the classes that the project's own ones import and
 * extend.
 */
function contextNames(suite: Section, { php }: Project): string {
  const names = [suite.contexts ?? "FeatureContext"]
    .flat()
    .flatMap((entry) => (typeof entry === "string" ? [entry] : Object.keys(sectionOf(entry))));
  const all = new Set(names);
  for (const name of all) {
    const source = php.sources.get(name.split("\\").at(-1) ?? "") ?? "";
    for (const [, parent = ""] of source.matchAll(/\bextends\s+([\w\\]+)/g)) {
      all.add(
        new RegExp(
          `use\\s+([\\w\\\\]+)(?:(?<=\\\\${parent.replaceAll("\\", "\\\\")})|\\s+as\\s+${parent.replaceAll("\\", "\\\\")})\\s*[;,]`,
        ).exec(source)?.[1] ?? parent,
      );
    }
  }
  return [...all].join(" ");
}

function dialectsOf(
  contexts: string,
  extensions: Section,
  project: Project,
  paths: string[],
): DialectName[] {
  const installed = [
    ...Object.keys(extensions),
    ...[...project.packages.keys()]
      .filter((name) => name.endsWith("/contexts"))
      .map(() => "behatch"),
  ].join(" ");
  const rest = (names: string): DialectName | undefined =>
    WEBAPI.test(names) ? "webapi" : BEHATCH.test(names) ? "behatch" : undefined;
  const usesImbo = IMBO.test(contexts) || (IMBO.test(installed) && !rest(contexts));
  const restDialect = /behatch\S*rest/i.test(contexts)
    ? "behatch"
    : (rest(contexts) ?? (IMBO.test(contexts) ? undefined : rest(installed)));
  return [
    ...(usesImbo ? [imboVersion(project, paths)] : []),
    ...(restDialect ? [restDialect] : []),
  ];
}

/** Guzzle's options, which imbo's extension passes on. */
function clientOptions(
  { verify, headers, timeout, cookies, allow_redirects: redirects, proxy, ...others }: Section,
  { todo }: Project,
): Options {
  for (const name of Object.keys(others).filter(
    (key) => !["base_uri", "http_errors"].includes(key),
  ))
    todo.add(`The client option "${name}" has no counterpart, and was left out.`);
  return {
    tls:
      verify === false
        ? { insecure: true }
        : typeof verify === "string"
          ? { ca: verify.replace("%paths.base%/", "") }
          : undefined,
    headers: headers
      ? Object.fromEntries(
          Object.entries(sectionOf(headers)).map(([name, value]) => [
            name,
            [value].flat().join(", "),
          ]),
        )
      : undefined,
    timeout: typeof timeout === "number" && timeout > 0 ? timeout * 1000 : undefined,
    cookies: cookies === true || undefined,
    followRedirects: redirects === false ? false : undefined,
    proxy: typeof proxy === "string" ? proxy : undefined,
  };
}

function tagsOf(filters: Section[], { todo }: Project): string | undefined {
  for (const name of filters.flatMap((each) => Object.keys(each)).filter((key) => key !== "tags"))
    todo.add(`The "${name}" filter was left out. Use tags, or Jest's -t.`);
  const expressions = filters.flatMap(({ tags }) => (tags ? [[tags].flat().join(",")] : []));
  return expressions.length > 1
    ? expressions.map((each) => `(${toCucumberSyntax(each)})`).join(" and ")
    : expressions[0];
}

/**
 * Mink's Symfony drivers call the application in process, so their base_url is often a name such as
 * example.com.
 */
function isInProcess(mink: Section): boolean {
  const sessions = sectionOf(mink.sessions);
  const session = sessions[String(mink.default_session)] ?? Object.values(sessions)[0];
  return [mink.default_session, ...Object.keys(sectionOf(session ?? mink))].some((name) =>
    /^symfony2?$/.test(String(name)),
  );
}

function baseUriOf(own: unknown[], mink: Section, { todo }: Project): string | undefined {
  const address = [...own, !isInProcess(mink) && mink.base_url].find(
    (each) => typeof each === "string",
  );
  if (address !== undefined && /^https?:\/\/[^%?#]+$/.test(address)) return address;
  const reason = address
    ? `has ${address}`
    : isInProcess(mink)
      ? "calls the application in process, and not over HTTP"
      : "names no address";
  todo.add(
    `Set the "baseUri" or "server" option, or BEHAT_API_BASE_URI: the Behat config ${reason}.`,
  );
  return undefined;
}

function planSuite(name: string, suite: Section, profile: Section, project: Project): SuitePlan {
  const { base, todo } = project;
  const absolute = (written: unknown): string =>
    path.resolve(base, String(written).replaceAll("%paths.base%", base));
  const relative = (file: string): string => relativePath(base, file) || ".";
  const extensions = sectionOf(profile.extensions);
  const extension = (pattern: RegExp): Section =>
    sectionOf(Object.entries(extensions).find(([key]) => pattern.test(key))?.[1]);
  const bundle =
    typeof suite.bundle === "string" && !suite.paths
      ? path.join("src", suite.bundle, "Features")
      : undefined;
  const paths = Object.values(
    typeof suite.paths === "string"
      ? [suite.paths]
      : ((suite.paths ?? [bundle ?? "features"]) as object),
  ).map(absolute);
  for (const missing of paths.filter((each) => !fs.existsSync(each)))
    todo.add(`The suite "${name}" names ${relative(missing)}, which does not exist.`);

  const dialects = dialectsOf(contextNames(suite, project), extensions, project, paths);
  const client = sectionOf(extension(IMBO).apiClient);
  const usesImbo = dialects.some((dialect) => dialect.startsWith("imbo"));
  const baseUri = baseUriOf(
    [
      usesImbo && (client.base_uri ?? extension(IMBO).base_uri),
      dialects.includes("webapi") && extension(WEBAPI).base_url,
    ],
    extension(MINK),
    project,
  );
  const filesPath = extension(MINK).files_path;
  return {
    name,
    paths,
    options: {
      baseUri,
      dialect: dialects.length > 1 ? dialects : dialects[0],
      filesPath: typeof filesPath === "string" ? relative(absolute(filesPath)) : undefined,
      tags: tagsOf(
        [sectionOf(sectionOf(profile.gherkin).filters), sectionOf(suite.filters)],
        project,
      ),
      ...(usesImbo && clientOptions(client, project)),
    },
  };
}

export function planProfile(profile: Section, project: Project): SuitePlan[] {
  const declared = Object.entries(sectionOf(profile.suites));
  const suites = declared.length > 0 ? declared : Object.entries({ default: {} });
  const enabled = suites.filter(
    ([, suite]) => suite !== false && sectionOf(suite).enabled !== false,
  );
  return enabled.map(([name, suite]) => planSuite(name, sectionOf(suite), profile, project));
}
