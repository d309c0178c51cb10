import {
  adviseOnAmbiguous,
  adviseOnUndefined,
  generalise,
  keywordOf,
  placeOf,
} from "../dsl/suggestions";
import { Failure } from "../errors/failure";
import { isInside } from "../files/paths";
import { findStepFiles } from "../jest/main/step-files";
import { noteStepProse } from "../runtime/step-prose";
import { noteStepSecrets } from "../runtime/step-secrets";
import { Secrets } from "../secrets/secrets";
import { count, indent, listSome } from "../text/words";
import { memoize } from "../util/memoize";
import { FINDINGS, FINE, type ExitCode } from "./exit-codes";
import { expandPaths } from "./files";
import { openProjects, type JestProject, type StepsOfProject } from "./jest-projects";
import { print, warn } from "./print";
import { harmToBuild } from "./production-build";
import { describeProgress } from "./progress";
import { placeOfFinding, Survey, type Finding } from "./survey";

/** The project whose steps a named file would run with. */
function projectOf(file: string, projects: JestProject[]): JestProject | undefined {
  const holding = projects.filter(({ settings }) => isInside(settings.rootDir, file));
  return (
    holding.toSorted((a, b) => b.settings.rootDir.length - a.settings.rootDir.length)[0] ??
    projects[0]
  );
}

/**
 * A named file goes to each project that would run it, or else to the one whose folder holds it.
 */
async function filesOf(
  project: JestProject,
  projects: JestProject[],
  named?: string[],
): Promise<string[]> {
  const own = await project.featureFiles();
  if (!named) return own;
  const claimed = new Set((await Promise.all(projects.map((each) => each.featureFiles()))).flat());
  return named.filter((file) =>
    claimed.has(file) ? own.includes(file) : projectOf(file, projects) === project,
  );
}

function loadFailure({ message, frame }: NonNullable<StepsOfProject["problem"]>): Finding {
  const [, file = "step files", line = "1"] =
    /^(.*):(\d+)$/.exec(placeOf(frame)) ??
    /([^\s"']+\.[cm]?[jt]sx?)(?:[:(](\d+))?/.exec(message) ??
    [];
  return { file, line: Number(line), text: `A step file failed to load: ${message}` };
}

function grouped<Item extends Finding>(
  items: Item[],
  keyOf: (item: Item) => string,
  describe: (first: Item) => [title: string, advice: string],
): string[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) memoize(groups, keyOf(item), () => []).push(item);
  return [...groups.values()].map((members) => {
    const [title, advice] = describe(members[0] as Item);
    const places = listSome([...new Set(members.map(placeOfFinding))], 10, Infinity);
    return `${title}\n${indent(`at ${places}\n\n${advice}`)}`;
  });
}

function describe(survey: Survey): string[] {
  const undefinedSteps = grouped(
    survey.undefined,
    ({ error }) => generalise(error.text).pattern,
    ({ error, scenario, step, definitions }) => [
      error.message,
      adviseOnUndefined({ ...step, text: error.text }, keywordOf(scenario, step), definitions.all),
    ],
  );
  const ambiguous = grouped(
    survey.ambiguous,
    ({ error }) => adviseOnAmbiguous(error),
    ({ error }) => [error.message, adviseOnAmbiguous(error)],
  );
  const errors = survey.errors.map((error) => `Error at ${placeOfFinding(error)}: ${error.text}`);
  const stubs = survey.stubs.map((stub) => `${placeOfFinding(stub)}  ${stub.text}`);
  const counts = [
    `${survey.undefined.length} undefined`,
    `${survey.ambiguous.length} ambiguous`,
    count(errors.length, "error"),
    ...(stubs.length > 0 ? [count(stubs.length, "unfilled stub")] : []),
  ];
  return [
    ...errors,
    ...undefinedSteps,
    ...ambiguous,
    ...(stubs.length > 0 ? [`Stubs that are not filled in:\n${indent(stubs.join("\n"))}`] : []),
    ...describeProgress(survey),
    `${count(survey.scenarios, "scenario")}, ${count(survey.steps, "step")}: ${counts.join(", ")}`,
  ];
}

/** The named files, or else all that Jest would run. */
async function surveyOf(
  projects: JestProject[],
  paths: string[],
  named: string[],
): Promise<Survey> {
  const survey = new Survey();
  let hasFiles = false;
  for (const project of projects) {
    const files = await filesOf(project, projects, paths.length > 0 ? named : undefined);
    if (files.length === 0) continue;
    hasFiles = true;
    const { stepFiles, stepFeatures } = findStepFiles(project.settings);
    const harm = harmToBuild(project.settings.rootDir, stepFiles);
    if (harm) warn(`${harm}\n`);
    const steps = await project.loadSteps();
    const hasHelpers = await project.hasHelpers();
    for (const file of new Set([...files, ...(hasHelpers ? stepFeatures : [])]))
      survey.add(file, steps, project.settings.tags, hasHelpers);
    if (steps.problem) survey.addLoadFailure(loadFailure(steps.problem));
  }
  if (hasFiles) return survey;
  const where = paths.length > 0 ? `in ${paths.join(", ")}` : "that Jest would run";
  throw new Failure(`There is no .feature file ${where}.`);
}

/** The findings quote steps, which may hold secrets. */
function secretsOf(survey: Survey, { settings }: JestProject): Secrets {
  const secrets = new Secrets(settings);
  for (const { step, scenario } of [...survey.undefined, ...survey.ambiguous]) {
    noteStepSecrets({ text: step.text }, undefined, secrets);
    noteStepProse(step.text, scenario.example?.table[1] ?? [], secrets);
  }
  for (const { text } of survey.errors) {
    noteStepSecrets({ text: text.replaceAll('\\"', '"') }, undefined, secrets);
  }
  return secrets;
}

export async function check(
  paths: string[],
  { json, config }: { json?: boolean; config?: string },
): Promise<ExitCode> {
  const named = expandPaths(paths, "**/*.feature");
  const projects = await openProjects(config);
  const survey = await surveyOf(projects, paths, named);
  const secrets = secretsOf(survey, projects[0] as JestProject);
  const plain = (all: Finding[]): Finding[] =>
    all.map(({ file, line, text }) => ({ file, line, text: secrets.hide(text) }));
  const findings = {
    undefined: plain(survey.undefined),
    ambiguous: plain(survey.ambiguous),
    errors: plain(survey.errors),
    stubs: plain(survey.stubs),
  };
  const { scenarios, steps } = survey;
  if (json) print(JSON.stringify({ scenarios, steps, ...findings }, undefined, 2));
  else print(...describe(survey).map(secrets.hide));
  return Object.values(findings).some(({ length }) => length > 0) ? FINDINGS : FINE;
}
