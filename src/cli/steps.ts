import type { Definition } from "../dsl/definitions";
import { nearestSentences, placeOf } from "../dsl/suggestions";
import { indent } from "../text/words";
import { FINDINGS, FINE, type ExitCode } from "./exit-codes";
import { openProjects } from "./jest-projects";
import { print, warn } from "./print";
import { searchSteps } from "./step-search";

/** For Cucumber's own parameter types. */
const SAMPLES = new Map([
  ["string", '"text"'],
  ["word", "word"],
  ["", "anything"],
  ...["float", "double", "bigdecimal"].map((type) => [type, "1.5"] as const),
  ...["int", "long", "short", "byte", "biginteger"].map((type) => [type, "3"] as const),
]);

/** A step without an example gets one from its pattern. A regular expression cannot give one. */
function exampleOf({ example, pattern: { source } }: Definition): string | undefined {
  if (example !== undefined || source.startsWith("/")) return example;
  const isCucumber = /\{.*\}/.test(source);
  const sample = (type: string): string => SAMPLES.get(type) ?? `<${type}>`;
  const filled = isCucumber
    ? source.replace(/(?<!\\)\{(\w*)\}/g, (_, type: string) => sample(type))
    : source.replace(/(?<!\\):([A-Za-z_]\w*)/g, '"$1"');
  return filled
    .replace(/(?<!\\)\(([^)]*)\)/g, "$1")
    .replace(/(?<=\w)(\/\w+)+/g, "")
    .replace(/\\(.)/g, "$1");
}

function describe(definition: Definition): string {
  const { pattern, origin, definedAt, description, keyword } = definition;
  const example = exampleOf(definition)?.replaceAll("\n", "\n           ");
  const details = [
    description ?? [],
    example === undefined ? [] : `Example: ${keyword} ${example}`,
  ];
  const source = origin ?? placeOf(definedAt?.());
  // Where a recommended step comes from is of no use to a newcomer.
  const heading = definition.recommended ? pattern.source : `${pattern.source}   (${source})`;
  return [heading, ...details.flat().map((line) => indent(line))].join("\n");
}

function section(title: string, definitions: Definition[]): string[] {
  if (definitions.length === 0) return [];
  return [`# ${title} (${definitions.length})`, ...definitions.map(describe)];
}

export async function steps(words: string[], { config }: { config?: string }): Promise<ExitCode> {
  // Projects share the built-in steps, and often their own.
  const distinct = new Map<string, Definition>();
  let exitCode: ExitCode = FINE;
  for (const project of await openProjects(config)) {
    const { definitions, problem } = await project.loadSteps();
    for (const definition of definitions.all) distinct.set(describe(definition), definition);
    if (!problem) continue;
    warn(`A step file failed to load, so some of your steps are missing: ${problem.message}`);
    exitCode = FINDINGS;
  }
  const all = [...distinct.values()];
  const query = words.join(" ");
  const { recommended, own, others } = searchSteps(all, query);
  const entries = [
    ...section("Recommended", recommended),
    ...section("Yours", own),
    ...section("Others", others),
  ];
  if (entries.length > 0) print(...entries);
  else
    print(
      `No sentence has all of: ${query}. The nearest are:\n${indent(nearestSentences(query, all).join("\n"))}`,
    );
  return exitCode;
}
