import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Config } from "@jest/types";
import type { TestWatcher } from "jest-runner";
import type { Definitions } from "../dsl/definitions";
import type { Registry } from "../dsl/registry";
import { Failure, messageOf, userFrames } from "../errors/failure";
import { helperTagApplies } from "../jest/helper-calls";
import { createContext, jestConfig } from "../jest/internals/installed-jest";
import Runner from "../jest/main/runner";
import { findStepFiles } from "../jest/main/step-files";
import type { ApiVisitor } from "../jest/protocol";
import { allTestFiles, isFeature } from "../jest/test-files";
import { latestSuite } from "../jest/worker/suites";
import type { Settings } from "../options/settings";
import { withoutColour } from "../output/terminal";
import { Configuration } from "../services/configure";
import { optionsIn } from "../services/options";
import { lazy } from "../util/memoize";
import { existingConfig, findSideConfig } from "./config-file";

export const OWN_PRESET = require.resolve("../../preset");

export interface StepsOfProject {
  definitions: Definitions;
  registry: Registry;
  /** The names of the services that its options set. */
  services: string[];
  /** Why a step file did not load, and the stack frame of the fault. */
  problem?: { message: string; frame?: string };
}

/**
 * A project of the user's Jest config. Jest itself reads it, so the commands see what a test run
 * sees.
 */
export class JestProject {
  readonly configuration: Configuration;
  readonly settings: Settings;

  constructor(
    private readonly config: Config.ProjectConfig,
    private readonly globalConfig: Config.GlobalConfig,
  ) {
    const options = optionsIn(config.testEnvironmentOptions);
    this.configuration = new Configuration(options, config.rootDir, process.env);
    this.settings = this.configuration.settings;
  }

  get usesPreset(): boolean {
    return this.config.transform.some(
      ([, transformer]) => path.dirname(transformer) === path.dirname(OWN_PRESET),
    );
  }

  private readonly context = lazy(() => createContext(this.config));

  async featureFiles(): Promise<string[]> {
    return allTestFiles(await this.context())
      .filter(isFeature)
      .sort();
  }

  /** Whether the `@helper` tag has its effect. */
  async hasHelpers(): Promise<boolean> {
    const { settings } = this;
    const featureFiles = await this.featureFiles();
    return helperTagApplies({ settings, featureFiles, ...findStepFiles(settings) });
  }

  /** Runs an empty feature file, which loads every step file and runs no hook. */
  private async runEmptyFeature(visitApi?: ApiVisitor): Promise<StepsOfProject["problem"]> {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-"));
    const probe = path.join(folder, "empty.feature");
    const runner = Object.assign(new Runner(this.globalConfig, {}), { dryRun: true, visitApi });
    let problem: StepsOfProject["problem"];
    runner.on("test-file-failure", ([, error]) => {
      const frame = userFrames(error.stack ?? "").find((line) => !line.includes(probe));
      problem = { message: withoutColour(messageOf(error)), frame };
    });
    const watcher = { isInterrupted: () => false, on: () => undefined } as unknown as TestWatcher;
    try {
      fs.writeFileSync(probe, "");
      const tests = [{ path: probe, context: await this.context() }];
      await runner.runTests(tests, watcher, { serial: true });
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
    return problem;
  }

  async loadSteps(): Promise<StepsOfProject> {
    const problem = await this.runEmptyFeature();
    const registry = latestSuite()?.registry;
    if (!registry) throw new Failure(`Jest could not set up a test file: ${problem?.message}`);
    const services = [...this.configuration.services.keys()];
    return { definitions: registry.definitions, registry, services, problem };
  }

  /** Starts the project's `server` or `app`, if it has one, for as long as the work takes. */
  async withRunningApi<Result>(work: (baseUri: string) => Promise<Result>): Promise<Result> {
    if (!this.configuration.api) return work(this.settings.configuredBaseUri);
    let result: Promise<Result> | undefined;
    const problem = await this.runEmptyFeature(async (runningAt) => {
      result = work(runningAt);
      await Promise.allSettled([result]);
    });
    if (!result) throw new Failure(problem?.message ?? "The API did not start.");
    return result;
  }
}

function nearestConfig(folder: string): string | undefined {
  if (existingConfig(folder)) return folder;
  return fs.existsSync(path.join(folder, "package.json")) || path.dirname(folder) === folder
    ? undefined
    : nearestConfig(path.dirname(folder));
}

async function readProjects(argv: Record<string, unknown>, root: string): Promise<JestProject[]> {
  const { readConfigs } = jestConfig();
  const quiet = {
    $0: "jest",
    _: [],
    silent: true,
    ci: false,
    coverage: false,
    bail: 0,
    watch: false,
    watchAll: false,
  };
  const { configs, globalConfig } = await readConfigs({ ...quiet, ...argv }, [root]).catch(
    (error: unknown) => {
      throw new Failure(`Jest cannot read its config: ${withoutColour(messageOf(error)).trim()}`);
    },
  );
  return configs.map((config) => new JestProject(config, globalConfig));
}

/**
 * `config` is a file or JSON, as for Jest. Without any config, the preset's defaults apply to the
 * working directory.
 */
export async function openProjects(given?: string): Promise<JestProject[]> {
  process.env.NODE_ENV ??= "test";
  const cwd = process.cwd();
  const config = given ?? findSideConfig(cwd);
  const root = nearestConfig(cwd);
  if (config === undefined && root === undefined)
    return readProjects({ config: JSON.stringify({ preset: OWN_PRESET, rootDir: cwd }) }, cwd);
  const projects = await readProjects({ config }, root ?? cwd);
  const ours = projects.filter(({ usesPreset }) => usesPreset);
  return ours.length > 0 ? ours : readProjects({ config, preset: OWN_PRESET }, root ?? cwd);
}
