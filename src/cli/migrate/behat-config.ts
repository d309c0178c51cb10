import fs from "node:fs";
import path from "node:path";
import { Failure } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { readText } from "../../files/read";
import { parseYaml } from "../../files/yaml";

export type Section = Record<string, unknown>;

const USUAL_NAMES = [
  "behat.yaml",
  "behat.yml",
  "behat.yaml.dist",
  "behat.yml.dist",
  "behat.dist.yaml",
  "behat.dist.yml",
];

const isSection = (value: unknown): value is Section =>
  typeof value === "object" && value !== null && !Array.isArray(value);
export const sectionOf = (value: unknown): Section => (isSection(value) ? value : {});

export function findBehatConfig(given: string | undefined): string {
  if (given !== undefined && !fs.statSync(given, { throwIfNoEntry: false })?.isDirectory())
    return path.resolve(given);
  const candidates = [".", "config"].flatMap((folder) =>
    USUAL_NAMES.map((name) => path.resolve(given ?? ".", folder, name)),
  );
  const found = candidates.find((file) => fs.existsSync(file));
  if (!found)
    throw new Failure(
      `There is no behat.yml in ${displayPath(path.resolve(given ?? "."))}. Name it: behat-api-jest migrate path/to/behat.yml`,
    );
  return found;
}

/** What Behat calls %paths.base%. */
export function basePathOf(file: string): string {
  const folder = path.dirname(file);
  return path.basename(folder) === "config" && !fs.existsSync(path.join(folder, "features"))
    ? path.dirname(folder)
    : folder;
}

/** Symfony's YAML lets a plain value start with % or @. */
function quoteSymfonyValues(text: string): string {
  const quoted = (value: string): string => `'${value.replaceAll("'", "''")}'`;
  const inBlock = /^(\s*(?:- +)*(?:[^\s#'"[{][^#\n]*?:[ \t]+)?)([%@][^\n]*?)([ \t]+#.*|[ \t]*)$/;
  const inFlow = /('[^']*'|"[^"]*")|(?<=[[{,:]\s*)[%@][^,\]}\n]*?(?=\s*[,\]}])/g;
  return text
    .split("\n")
    .map((line) =>
      /^[^#'"]*[[{]/.test(line)
        ? line.replace(inFlow, (value, literal?: string) => literal ?? quoted(value))
        : line.replace(
            inBlock,
            (_, key: string, value: string, rest: string) => key + quoted(value) + rest,
          ),
    )
    .join("\n");
}

function merge(base: unknown, override: unknown): unknown {
  if (!isSection(base) || !isSection(override)) return override ?? base ?? override;
  return Object.fromEntries(
    [...new Set([...Object.keys(base), ...Object.keys(override)])].map((key) => [
      key,
      merge(base[key], override[key]),
    ]),
  );
}

function readWithImports(file: string, importers: string[] = []): Section {
  if (importers.includes(file)) throw new Failure(`${displayPath(file)} imports itself.`);
  const content = parseYaml(quoteSymfonyValues(readText(file)), file) ?? {};
  if (!isSection(content))
    throw new Failure(
      `${displayPath(file)} is not a Behat config: it must hold profiles, such as "default:".`,
    );
  const { imports = [], ...own } = content;
  const imported = [imports]
    .flat()
    .map((entry) =>
      readWithImports(
        path.resolve(path.dirname(file), String(sectionOf(entry).resource ?? entry)),
        [...importers, file],
      ),
    );
  return [...imported, own].reduce<Section>((all, each) => sectionOf(merge(all, each)), {});
}

/** Each profile, with what it inherits from the default one, which comes first. */
export function readProfiles(file: string): Map<string, Section> {
  const { default: base, preferredProfileName: _preferred, ...others } = readWithImports(file);
  return new Map(
    Object.entries({ default: {}, ...others }).map(([name, profile]) => [
      name,
      sectionOf(merge(sectionOf(base), profile)),
    ]),
  );
}
