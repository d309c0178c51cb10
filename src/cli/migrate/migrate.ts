import path from "node:path";
import type { Definitions } from "../../dsl/definitions";
import { oddCharacterHints } from "../../dsl/suggestions";
import { Failure } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { readTagFilter } from "../../gherkin/tags";
import { validateOptions } from "../../options/validate";
import { count, indent, listSome } from "../../text/words";
import { configSource, existingConfig, toCode } from "../config-file";
import { FINDINGS, FINE, type ExitCode } from "../exit-codes";
import { createFile } from "../files";
import { openProjects, OWN_PRESET } from "../jest-projects";
import { print } from "../print";
import { placeOfFinding, Survey } from "../survey";
import { basePathOf, findBehatConfig, readProfiles } from "./behat-config";
import { warnOfChangedUrls } from "./changed-urls";
import { jestConfigFor } from "./jest-config";
import { readPackages, readPhpContexts } from "./php-project";
import { featureFilesOf, planProfile, type Project, type SuitePlan } from "./plan";
import { readPhpSteps, writeStubs } from "./stubs";

const STUB_FILE = "features/steps/from-behat.ts";

class Migration {
  readonly written: string[] = [];
  isBlocked = false;

  constructor(private readonly project: Project) {}

  private write(name: string, content: string, note = ""): void {
    const file = path.join(this.project.base, name);
    const outcome = createFile(file, content);
    this.written.push(
      outcome === "created"
        ? `Created ${displayPath(file)}${note}`
        : `Kept    ${displayPath(file)}, which already exists`,
    );
    if (outcome !== "differs") return;
    this.project.todo.add(`Merge this into ${displayPath(file)}:\n${indent(content.trim())}`);
    this.isBlocked = true;
  }

  writeConfigs(profiles: Map<string, SuitePlan[]>): void {
    const { base } = this.project;
    const sourceOf = (suites: SuitePlan[] = []): string =>
      configSource(base, toCode(jestConfigFor(suites, base)));
    const usual = sourceOf(profiles.get("default"));
    this.write(existingConfig(base) ?? "jest.config.js", usual);
    for (const [profile, suites] of profiles) {
      const name = `jest.${profile.replace(/[^\w-]/g, "-")}.config.js`;
      if (sourceOf(suites) !== usual)
        this.write(
          name,
          sourceOf(suites),
          `, for the profile "${profile}": npx jest --config ${name}`,
        );
    }
  }

  survey(suites: SuitePlan[], definitions: Definitions): Survey[] {
    return suites.map((suite) => {
      const survey = new Survey();
      const isWanted = suite.options.tags ? readTagFilter(suite.options.tags) : undefined;
      for (const file of featureFilesOf(suite)) survey.add(file, definitions, isWanted);
      const warning = warnOfChangedUrls(survey.matched, suite.options);
      if (warning) this.project.todo.add(warning);
      for (const error of survey.errors)
        this.project.todo.add(`Mend ${placeOfFinding(error)}: ${error.text}`);
      this.isBlocked ||= survey.errors.length > 0;
      return survey;
    });
  }

  writeSteps(surveys: Survey[]): void {
    const { php, todo } = this.project;
    const phpSteps = readPhpSteps(php.steps);
    const missing = surveys.flatMap((survey) => survey.undefined);
    const { sentences, source } = writeStubs(missing, phpSteps);
    if (sentences.length > 0) {
      todo.add(
        `Fill in ${count(sentences.length, "step")} in ${STUB_FILE}. Each fails until you do:\n${indent(sentences.join("\n"))}`,
      );
      this.write(STUB_FILE, source);
    }
    for (const use of missing)
      for (const hint of oddCharacterHints(use.text))
        todo.add(`Mend ${placeOfFinding(use)}: ${hint}`);
    const builtIn = [
      ...new Set(
        surveys.flatMap(({ matched }) =>
          matched.filter(({ match }) => match.definition.origin).map(({ text }) => text),
        ),
      ),
    ];
    const replaced = phpSteps.filter(({ read }) =>
      builtIn.some((text) => read.regExp().test(text)),
    );
    if (replaced.length > 0)
      todo.add(
        `Built-in steps take the place of these PHP ones. Check that they did the same: ${listSome(
          replaced.map(({ place }) => place),
          10,
          Infinity,
        )}.`,
      );
    if (php.hooks.length > 0)
      todo.add(
        `Write these PHP hooks again with Before, After, BeforeAll or AfterAll:\n${indent(php.hooks.join("\n"))}`,
      );
  }
}

async function existingSteps(base: string): Promise<Definitions> {
  const [project] = await openProjects(JSON.stringify({ preset: OWN_PRESET, rootDir: base }));
  const { definitions, problem } = (await project?.loadSteps()) ?? {};
  if (!definitions || problem)
    throw new Failure(`A step file failed to load, so nothing was written: ${problem?.message}`);
  return definitions;
}

export async function migrate(given: string | undefined): Promise<ExitCode> {
  const file = findBehatConfig(given);
  const behatProfiles = readProfiles(file);
  const base = basePathOf(file);
  const project: Project = {
    base,
    php: readPhpContexts(base),
    packages: readPackages(base),
    todo: new Set(),
  };
  const profiles = new Map(
    Array.from(behatProfiles, ([name, profile]) => [name, planProfile(profile, project)]),
  );
  const suites = [
    ...new Map(
      [...profiles.values()].flat().map((suite) => [JSON.stringify(suite), suite]),
    ).values(),
  ];
  for (const { options } of suites) validateOptions(options);

  const migration = new Migration(project);
  const surveys = migration.survey(suites, await existingSteps(base));
  migration.writeConfigs(profiles);
  migration.writeSteps(surveys);

  const usual = surveys.slice(0, profiles.get("default")?.length);
  const total = (size: (survey: Survey) => number): number =>
    usual.reduce((sum, survey) => sum + size(survey), 0);
  const summary = `${count(
    total(({ scenarios }) => scenarios),
    "scenario",
  )}: ${total(({ matched }) => matched.length)} of ${count(
    total(({ steps }) => steps),
    "step",
  )} run as they are.`;
  const todo = [...project.todo].map((item) => `- ${item.replaceAll("\n", "\n  ")}`);
  print(
    `Read ${displayPath(file)}. ${summary}`,
    migration.written.join("\n"),
    todo.length > 0 ? `Left to do:\n${todo.join("\n")}` : "Nothing is left to do.",
    "Run it with: npx jest",
  );
  return migration.isBlocked ? FINDINGS : FINE;
}
