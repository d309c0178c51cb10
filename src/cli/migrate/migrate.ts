import path from "node:path";
import { Failure } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { validateOptions } from "../../services/options";
import { count, indent } from "../../text/words";
import { configNameIn, configSource, toCode } from "../config-file";
import { FINDINGS, FINE, type ExitCode } from "../exit-codes";
import { createFile, textIfThere } from "../files";
import { openProjects, OWN_PRESET, type StepsOfProject } from "../jest-projects";
import { addScriptFor } from "../npm-script";
import { print } from "../print";
import { describeProgress } from "../progress";
import { placeOfFinding, Survey } from "../survey";
import { basePathOf, findBehatConfig, readProfiles } from "./behat-config";
import { warnOfChangedUrls } from "./changed-urls";
import { droppedSettings } from "./dropped-settings";
import { jestConfigFor } from "./jest-config";
import { warnOfPlaceholders } from "./placeholders";
import { planProfile, type SuitePlan } from "./plan";
import { readProject, type Project } from "./project";
import { STEP_FILE, StepFilePlan } from "./step-file";
import { stepFileSource } from "./stub";

/** Writes the new files, and tells of each. */
class Writer {
  readonly lines: string[] = [];
  isBlocked = false;

  constructor(private readonly project: Project) {}

  write(name: string, content: string, note = ""): void {
    const file = path.join(this.project.base, name);
    const shown = displayPath(file);
    const outcome = createFile(file, content);
    this.lines.push(
      outcome === "created" ? `Created ${shown}${note}` : `Kept    ${shown}, which already exists`,
    );
    if (outcome !== "differs") return;
    this.project.todo.add(`Merge this into ${shown}:\n${indent(content.trim())}`);
    this.isBlocked = true;
  }

  /** Returns the command that runs the default profile. */
  writeConfigs(profiles: Map<string, SuitePlan[]>): string {
    const { base } = this.project;
    const sourceOf = (suites: SuitePlan[] = []): string =>
      configSource(base, toCode(jestConfigFor(suites, base)));
    const config = configNameIn(base);
    const usual = sourceOf(profiles.get("default"));
    this.write(config.name, usual);
    for (const [profile, suites] of profiles) {
      if (sourceOf(suites) === usual) continue;
      const stem = `jest.${profile.replace(/[^\w-]/g, "-")}`;
      const name =
        config.isSide && /^(api|features)$/.test(profile)
          ? `${stem}-profile.config.js`
          : `${stem}.config.js`;
      this.write(
        name,
        sourceOf(suites),
        `, for the profile "${profile}": npx jest --config ${name}`,
      );
    }
    if (!config.isSide) return "npx jest";
    const { command, added } = addScriptFor(config.name, base);
    if (added) this.lines.push(added);
    return command;
  }
}

async function loadSteps(base: string): Promise<StepsOfProject> {
  const [project] = await openProjects(JSON.stringify({ preset: OWN_PRESET, rootDir: base }));
  if (!project) throw new Failure("Jest cannot load the preset.");
  return project.loadSteps();
}

function surveyOf(suites: SuitePlan[], steps: StepsOfProject): Survey {
  const survey = new Survey({ missingOptionIsError: false });
  for (const { featureFiles, options } of suites) {
    for (const file of featureFiles) survey.add(file, steps, options.tags);
  }
  return survey;
}

/** What the feature files hold that would go wrong, in any profile. */
function warnOfFeatures(suites: SuitePlan[], survey: Survey, { todo }: Project): void {
  for (const { featureFiles, options } of suites) {
    const files = new Set(featureFiles.map(displayPath));
    const uses = survey.matched.filter(({ file }) => files.has(file));
    const warning = warnOfChangedUrls(uses, options);
    if (warning) todo.add(warning);
  }
  const placeholders = warnOfPlaceholders([...survey.matched, ...survey.undefined]);
  if (placeholders) todo.add(placeholders);
  for (const error of survey.errors) todo.add(`Mend ${placeOfFinding(error)}: ${error.text}`);
}

/** What is left of an earlier run, or went wrong in this one. */
function warnOfStepFiles(
  after: Survey,
  { problem }: StepsOfProject,
  hadStubs: boolean,
  { todo }: Project,
): void {
  if (problem) todo.add(`A step file fails to load: ${problem.message}`);
  if (hadStubs)
    todo.add(
      `Fill in ${count(after.stubs.length, "stub")}. "npx behat-api-jest check" lists them.`,
    );
  if (after.ambiguous.length > 0) {
    todo.add(
      `Several of your steps match ${count(after.ambiguous.length, "step")}. "npx behat-api-jest check" shows them.`,
    );
  }
  if (after.scenarios === 0)
    todo.add("Check the paths and tags: the default profile selects no scenario.");
}

function report(
  file: string,
  survey: Survey,
  written: string[],
  { todo, notes }: Project,
): string[] {
  const asTheyAre = `${survey.readySteps} of ${count(survey.steps, "step")} run as they are`;
  const items = Array.from(todo, (item) => `- ${item.replaceAll("\n", "\n  ")}`);
  return [
    `Read ${displayPath(file)}. ${count(survey.scenarios, "scenario")}: ${asTheyAre}.`,
    written.join("\n"),
    items.length > 0 ? `Left to do:\n${items.join("\n")}` : "Nothing is left to do.",
    ...notes,
    ...describeProgress(survey),
  ];
}

export async function migrate(given: string | undefined): Promise<ExitCode> {
  const file = findBehatConfig(given);
  const todo = new Set<string>();
  const behatProfiles = readProfiles(file, todo);
  const project = readProject(basePathOf(file), todo);
  const profiles = new Map(
    Array.from(behatProfiles, ([name, profile]) => [name, planProfile(profile, project)]),
  );
  const usual = profiles.get("default") ?? [];
  const suites = [...profiles.values()].flat();
  for (const { options } of suites) validateOptions(options);

  const stepsBefore = await loadSteps(project.base);
  if (stepsBefore.problem) {
    throw new Failure(
      `A step file failed to load, so nothing was written: ${stepsBefore.problem.message}`,
    );
  }
  const before = surveyOf(suites, stepsBefore);
  const existing = textIfThere(path.join(project.base, STEP_FILE));
  const stubs = new StepFilePlan(project, usual, suites, before).stubs(existing);
  warnOfFeatures(suites, before, project);
  const dropped = [...new Set([...behatProfiles.values()].flatMap(droppedSettings))];
  if (dropped.length > 0) {
    todo.add(
      `These settings were left out. Check that the tests can do without:\n${indent(dropped.join("\n"))}`,
    );
  }

  const writer = new Writer(project);
  const command = writer.writeConfigs(profiles);
  if (stubs.length > 0) writer.write(STEP_FILE, stepFileSource(stubs));

  // The figures come from the files as they now are, so that they are those of `check`.
  const stepsAfter = stubs.length > 0 ? await loadSteps(project.base) : stepsBefore;
  const after = surveyOf(usual, stepsAfter);
  warnOfStepFiles(after, stepsAfter, before.stubs.length > 0, project);
  print(...report(file, after, writer.lines, project), `Run it with: ${command}`);
  return writer.isBlocked || before.errors.length > 0 || stepsAfter.problem ? FINDINGS : FINE;
}
