// Finds the uses of `I run the scenario` in a project, without running anything.
import path from "node:path";
import { dialectNamed } from "../dialects";
import { readText } from "../files/read";
import { readFeature, type Scenario } from "../gherkin/feature";
import type { Settings } from "../options/settings";
import { escapeRegExp } from "../text/words";
import { isHelper } from "./selection";

const WORDS = "I run the scenario";
const ARGUMENT = String.raw`("[^"]*"|'[^']*'|[^\s"']+?)`;
const IN_FEATURE = new RegExp(`(?:^| )${WORDS} ${ARGUMENT}(?: from ${ARGUMENT})?:?$`);
/** In code, a title is known only if it is written out. */
const IN_CODE = new RegExp(String.raw`${WORDS} (?:(\\?["'])([^"'\`$\\\n]+)\1)?`, "g");
const DEFINITION = new RegExp(
  String.raw`\b(?:given|when|then|and|but|defineStep)(?:<.*>)?\(\s*(["'\`/])\^?${WORDS} (.*?)\$?\1`,
  "gi",
);
/** The rest of a pattern that would take the built-in step's place. */
const ONE_PARAMETER = /^"?(?::\w+|\{\w*\}|\(.*\))"?$/;
const COMMENT = /^\s*(?:\/\/|\/?\*).*/gm;
const TEMPLATE = /\{\{.*?\}\}/;

/** What is left out may be anything. */
interface HelperCall {
  title?: RegExp;
  file?: string;
}

interface ProjectFiles {
  settings: Settings;
  featureFiles: string[];
  stepFiles: string[];
}

/** A file that cannot be read fails by itself, and says why. */
function unlessBroken<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}

const unquote = (argument: string): string => argument.replace(/^(["'])(.*)\1$/s, "$2");

const titlePattern = (title: string): RegExp =>
  new RegExp(`^${title.split(TEMPLATE).map(escapeRegExp).join(".*")}$`, "s");

function callsInFeature(file: string, rootDir: string): HelperCall[] {
  if (!readText(file).includes(WORDS)) return [];
  const steps = readFeature(file, rootDir).scenarios.flatMap((scenario) => scenario.steps);
  return [...new Set(steps.map(({ text }) => text))].flatMap((text) => {
    const [, title, from] = IN_FEATURE.exec(text) ?? [];
    if (title === undefined) return [];
    const named = from === undefined ? file : path.resolve(path.dirname(file), unquote(from));
    return { title: titlePattern(unquote(title)), file: TEMPLATE.test(named) ? undefined : named };
  });
}

function callsInCode(code: string): HelperCall[] {
  return Array.from(code.replace(DEFINITION, "").matchAll(IN_CODE), ([, , title]) => ({
    title: title === undefined ? undefined : titlePattern(title),
  }));
}

/** Files are read only as far as the caller goes. */
function* helperCalls(project: ProjectFiles): Generator<HelperCall> {
  const sources = project.stepFiles.flatMap((file) => unlessBroken(() => [readText(file)]));
  const code = sources.join("\n").replace(COMMENT, "");
  yield* callsInCode(code);
  // A suite's own step with these words calls no helper.
  if ([...code.matchAll(DEFINITION)].some(([, , rest = ""]) => ONE_PARAMETER.test(rest))) return;
  for (const file of project.featureFiles)
    yield* unlessBroken(() => callsInFeature(file, project.settings.rootDir));
}

/** A Behat suite may have a `@helper` tag of its own, and must not lose those tests. */
export function helperTagApplies(project: ProjectFiles): boolean {
  const { helperTagNeedsCall } = dialectNamed(project.settings.dialect);
  return !helperTagNeedsCall || !helperCalls(project).next().done;
}

/** The helpers in `files` that nothing in the project calls. */
export function uncalledHelpers(
  files: string[],
  project: ProjectFiles,
): (Scenario & { file: string })[] {
  const helpersIn = (file: string): Scenario[] =>
    unlessBroken(() => readFeature(file, project.settings.rootDir).scenarios.filter(isHelper));
  let uncalled = files.flatMap((file) => helpersIn(file).map((helper) => ({ ...helper, file })));
  for (const call of helperCalls(project)) {
    uncalled = uncalled.filter(
      ({ file, title }) => (call.file ?? file) !== file || call.title?.test(title) === false,
    );
    if (uncalled.length === 0) break;
  }
  return uncalled;
}
