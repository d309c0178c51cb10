// Finds the calls of helpers in a project, without running anything.
import path from "node:path";
import { dialectNamed } from "../dialects";
import { readFeature, type Scenario } from "../gherkin/feature";
import { mistakesIn } from "../gherkin/mistakes";
import { escapeRegExp } from "../text/words";
import { usedGherkinSteps } from "./gherkin-step-uses";
import { ProjectText, unlessBroken, type ProjectFiles } from "./project-text";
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
const TEMPLATE = /\{\{.*?\}\}/;

/** What is left out may be anything. */
interface HelperCall {
  title?: RegExp;
  file?: string;
  line?: number;
}

const unquote = (argument: string): string => argument.replace(/^(["'])(.*)\1$/s, "$2");

const titlePattern = (title: string): RegExp =>
  new RegExp(`^${title.split(TEMPLATE).map(escapeRegExp).join(".*")}$`, "s");

function callsInFeature(file: string, project: ProjectText): HelperCall[] {
  if (!project.sourceOf(file).includes(WORDS)) return [];
  return project.stepsIn(file).flatMap((text) => {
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

function* scenariosRun(project: ProjectText): Generator<HelperCall> {
  const { code, loginSteps } = project;
  yield* callsInCode([code, ...loginSteps].join("\n"));
  // A suite's own step with these words calls no helper.
  if ([...code.matchAll(DEFINITION)].some(([, , rest = ""]) => ONE_PARAMETER.test(rest))) return;
  for (const file of project.featureFiles) yield* callsInFeature(file, project);
}

/** Files are read only as far as the caller goes. */
function* helperCalls(files: ProjectFiles): Generator<HelperCall> {
  const project = new ProjectText(files);
  yield* usedGherkinSteps(project);
  yield* scenariosRun(project);
}

/** A file with a mistake is left to run, so that it fails and says why. */
export function hasOnlyHelpers(file: string, rootDir: string): boolean {
  const [feature] = unlessBroken(() => [readFeature(file, rootDir)]);
  if (!feature?.scenarios.length || !feature.scenarios.every(isHelper)) return false;
  return mistakesIn(feature, () => false).length === 0;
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
  if (uncalled.length === 0) return [];
  for (const call of helperCalls(project)) {
    uncalled = uncalled.filter(
      ({ file, line, title }) =>
        (call.file ?? file) !== file ||
        (call.line ?? line) !== line ||
        call.title?.test(title) === false,
    );
    if (uncalled.length === 0) break;
  }
  return uncalled;
}
