import type { Definition } from "../dsl/definitions";
import { nearestSentences, placeOf } from "../dsl/suggestions";
import { indent } from "../text/words";
import { FINDINGS, FINE, type ExitCode } from "./exit-codes";
import { openProjects } from "./jest-projects";
import { print, warn } from "./print";

/** A step without an example gets one from its pattern. A regular expression cannot give one. */
function exampleOf({ example, pattern: { source } }: Definition): string | undefined {
  if (example !== undefined || source.startsWith("/")) return example;
  const isCucumber = /\{.*\}/.test(source);
  const sample = (type: string): string =>
    ({ string: '"text"', word: "word", "": "anything", float: "1.5", double: "1.5" })[type] ?? "3";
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
  const example = exampleOf(definition);
  const details = [
    description ?? [],
    example === undefined ? [] : `Example: ${keyword} ${example.replaceAll("\n", "\n           ")}`,
  ].flat();
  return [
    `${pattern.source}   (${origin ?? placeOf(definedAt?.())})`,
    ...details.map((line) => indent(line)),
  ].join("\n");
}

export async function steps(words: string[], { config }: { config?: string }): Promise<ExitCode> {
  const all = new Map<string, Definition>();
  let exitCode: ExitCode = FINE;
  for (const project of await openProjects(config)) {
    const { definitions, problem } = await project.loadSteps();
    for (const definition of definitions.all) all.set(describe(definition), definition);
    if (!problem) continue;
    warn(`A step file failed to load, so some of your steps are missing: ${problem.message}`);
    exitCode = FINDINGS;
  }
  const wanted = words.join(" ").toLowerCase().split(/\s+/);
  const holdsAll = (text: string): boolean =>
    wanted.every((word) => text.toLowerCase().includes(word));
  const inSentence = [...all].filter(([, { pattern }]) => holdsAll(pattern.source));
  const found = new Set([...inSentence.map(([text]) => text), ...[...all.keys()].filter(holdsAll)]);
  if (found.size > 0) print(...found);
  else
    print(
      `No sentence has all of: ${words.join(" ")}. The nearest are:\n${indent(nearestSentences(words.join(" "), [...all.values()]).join("\n"))}`,
    );
  return exitCode;
}
