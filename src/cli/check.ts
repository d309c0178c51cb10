import path from "node:path";
import {
  adviseOnAmbiguous,
  adviseOnUndefined,
  generalise,
  keywordOf,
  placeOf,
} from "../dsl/suggestions";
import { Failure } from "../errors/failure";
import { noteStepSecrets } from "../runtime/step-secrets";
import { Secrets } from "../secrets/secrets";
import { count, indent, listSome } from "../text/words";
import { memoize } from "../util/memoize";
import { FINDINGS, FINE, type ExitCode } from "./exit-codes";
import { expandPaths } from "./files";
import { openProjects, type JestProject, type StepsOfProject } from "./jest-projects";
import { print } from "./print";
import { placeOfFinding, Survey, type Finding } from "./survey";

/** The project whose steps a named file would run with. */
function projectOf(file: string, projects: JestProject[]): JestProject | undefined {
  const holding = projects.filter(({ settings }) => file.startsWith(settings.rootDir + path.sep));
  return (
    holding.toSorted((a, b) => b.settings.rootDir.length - a.settings.rootDir.length)[0] ??
    projects[0]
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
    return `${title}\n${indent(`at ${listSome([...new Set(members.map(placeOfFinding))], 10, Infinity)}\n\n${advice}`)}`;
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
  const errors = [
    ...new Set(survey.errors.map((error) => `Error at ${placeOfFinding(error)}: ${error.text}`)),
  ];
  const problems = `${survey.undefined.length} undefined, ${survey.ambiguous.length} ambiguous, ${count(survey.errors.length, "error")}`;
  return [
    ...errors,
    ...undefinedSteps,
    ...ambiguous,
    `${count(survey.scenarios, "scenario")}, ${count(survey.steps, "step")}: ${problems}`,
  ];
}

export async function check(
  paths: string[],
  { json, config }: { json?: boolean; config?: string },
): Promise<ExitCode> {
  const named = expandPaths(paths, "**/*.feature");
  const projects = await openProjects(config);
  const survey = new Survey();
  const seen = new Set<string>();
  for (const project of projects) {
    const files =
      paths.length > 0
        ? named.filter((file) => projectOf(file, projects) === project)
        : (await project.featureFiles()).filter((file) => !seen.has(file));
    if (files.length === 0) continue;
    const { definitions, problem } = await project.loadSteps();
    if (problem) survey.errors.push(loadFailure(problem));
    for (const file of files) {
      seen.add(file);
      survey.add(file, definitions);
    }
  }
  if (seen.size === 0)
    throw new Failure(
      `There is no .feature file ${paths.length > 0 ? `in ${paths.join(", ")}` : "that Jest would run"}.`,
    );

  const secrets = new Secrets((projects[0] as JestProject).settings);
  for (const { step } of [...survey.undefined, ...survey.ambiguous])
    noteStepSecrets({ text: step.text }, undefined, secrets);
  const plain = (findings: Finding[]): Finding[] =>
    findings.map(({ file, line, text }) => ({ file, line, text: secrets.hide(text) }));
  const { scenarios, steps, ambiguous, errors } = survey;
  if (json)
    print(
      JSON.stringify(
        {
          scenarios,
          steps,
          undefined: plain(survey.undefined),
          ambiguous: plain(ambiguous),
          errors: plain(errors),
        },
        undefined,
        2,
      ),
    );
  else print(...describe(survey).map(secrets.hide));
  return survey.undefined.length + ambiguous.length + errors.length > 0 ? FINDINGS : FINE;
}
