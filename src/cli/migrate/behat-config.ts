import fs from "node:fs";
import path from "node:path";
import { Failure } from "../../errors/failure";
import { displayPath, statsOf } from "../../files/paths";
import { readText } from "../../files/read";
import { parseYaml } from "../../files/yaml";
import { readPhpConfig } from "./php/config";
import { isSection, merge, sectionOf, type Section } from "./section";

const USUAL_NAMES = [
  "behat.yaml",
  "behat.yml",
  "behat.yaml.dist",
  "behat.yml.dist",
  "behat.dist.yaml",
  "behat.dist.yml",
  "behat.php",
  "behat.dist.php",
];

export function findBehatConfig(given: string | undefined): string {
  if (given !== undefined && !statsOf(given)?.isDirectory()) return path.resolve(given);
  const candidates = [".", "config"].flatMap((folder) =>
    USUAL_NAMES.map((name) => path.resolve(given ?? ".", folder, name)),
  );
  const found = candidates.find((file) => fs.existsSync(file));
  if (found) return found;
  throw new Failure(
    `There is no behat.yml or behat.php in ${given ?? "this folder"}. Name it: behat-api-jest migrate path/to/behat.yml`,
  );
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
  const quoteLine = (line: string): string => {
    const isFlow = /^[^#'"]*[[{]/.test(line);
    if (isFlow) return line.replace(inFlow, (value, literal?: string) => literal ?? quoted(value));
    return line.replace(
      inBlock,
      (_, key: string, value: string, rest: string) => key + quoted(value) + rest,
    );
  };
  return text.split("\n").map(quoteLine).join("\n");
}

function readYamlConfig(file: string): Section {
  const content = parseYaml(quoteSymfonyValues(readText(file)), file) ?? {};
  if (isSection(content)) return content;
  throw new Failure(
    `${displayPath(file)} is not a Behat config: it must hold profiles, such as "default:".`,
  );
}

function readWithImports(file: string, todo: Set<string>, importers: string[] = []): Section {
  if (importers.includes(file)) throw new Failure(`${displayPath(file)} imports itself.`);
  if (importers.length > 0 && !fs.existsSync(file)) {
    todo.add(`The imported config ${displayPath(file)} does not exist, and was left out.`);
    return {};
  }
  const content = /\.php(\.dist)?$/.test(file)
    ? readPhpConfig(file, (text) => todo.add(text))
    : readYamlConfig(file);
  const { imports, ...own } = content;
  const imported = [imports ?? []].flat().map((entry) => {
    const name = String(sectionOf(entry).resource ?? entry);
    return readWithImports(path.resolve(path.dirname(file), name), todo, [...importers, file]);
  });
  return [...imported, own].reduce<Section>((all, each) => sectionOf(merge(all, each)), {});
}

/** Each profile, with what it inherits from the default one, which comes first. */
export function readProfiles(file: string, todo: Set<string>): Map<string, Section> {
  const { default: base, preferredProfileName, ...others } = readWithImports(file, todo);
  if (preferredProfileName) {
    todo.add(`preferredProfileName was left out: to run a profile, give Jest its config.`);
  }
  return new Map(
    Object.entries({ default: {}, ...others }).map(([name, profile]) => [
      name,
      sectionOf(merge(sectionOf(base), profile)),
    ]),
  );
}
