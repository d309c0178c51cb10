import path from "node:path";
import type { Test, TestContext } from "@jest/test-result";
import type { Config } from "@jest/types";
import { contracts } from "../../contracts/lazy";
import { OptionFailure } from "../../errors/option-failure";
import { readBytes } from "../../files/read";
import { readTagFilter } from "../../gherkin/tags";
import { HeaderList } from "../../http/headers";
import type { Settings } from "../../options/settings";
import { warn } from "../../output/warn";
import { RunFolder } from "../../run/folder";
import type { Options } from "../../services";
import { Configuration } from "../../services/configure";
import { optionsIn } from "../../services/options";
import { StartedServices, type WorkerServices } from "../../services/start";
import { escapeRegExp } from "../../text/words";
import { lazy } from "../../util/memoize";
import { isCircus } from "../internals/circus-core";
import { runtimeOption, withConfig } from "../internals/test-context";
import { hideConfigured } from "../hiding";
import { PROJECT_GLOBAL, type ProjectTag } from "../protocol";
import { isFeature } from "../test-files";
import { focusNotes, writeWorkerConfig } from "../worker-config";
import { findStepFiles } from "./step-files";
import { suitesOf } from "./suite-files";

/** Under `automock`, this package's own modules and the `expect` that they extend stay real. */
const NEVER_MOCKED = [
  path.resolve(__dirname, "../.."),
  path.dirname(require.resolve("expect/package.json")),
].map((folder) => `^${escapeRegExp(folder + path.sep)}`);

/** Why a file failed, for the reports. */
export interface FileFailure {
  message: string;
  /** Whether it failed for more than its tests. */
  isOutsideTests: boolean;
}

/** Whether any code of the user's would run in the sandbox of a feature file. */
function hasUserCode(config: Config.ProjectConfig, stepFiles: string[]): boolean {
  const own = [require.resolve("../sandbox/setup"), require.resolve("../sandbox/pnp")];
  const files = [...stepFiles, ...config.setupFiles, ...config.setupFilesAfterEnv];
  const isNode = /[\\/]jest-environment-node[\\/]/.test(config.testEnvironment);
  return !isNode || files.some((file) => !own.includes(file));
}

function checkSettings({ tags, tls, headers }: Settings): void {
  HeaderList.from(headers);
  if (tags) readTagFilter(tags);
  for (const file of [tls.ca, tls.cert, tls.key]) if (file) readBytes(file);
}

/** One Jest project in one run, as the main process sees it. Making it validates its options. */
export class Project {
  readonly id: string;
  readonly configuration: Configuration;
  readonly settings: Settings;
  readonly folder: RunFolder;
  readonly features: Test[];
  readonly plainTests: Test[];
  /** Whether the feature files of a worker share one sandbox. */
  readonly sharesSandbox: boolean;
  readonly failures = new Map<string, FileFailure>();
  /** The test files in which every test has run and passed. */
  readonly passedFiles = new Set<string>();
  readonly stepFiles: string[];
  readonly stepFeatures: string[];
  private readonly options: Options;
  private started?: StartedServices;
  private workers = 0;

  /** A `dryRun` loads the step files, and reads no document. */
  constructor(
    readonly context: TestContext,
    readonly tests: Test[],
    private readonly dryRun: boolean,
  ) {
    const { config } = context;
    this.id = config.id;
    this.options = optionsIn(config.testEnvironmentOptions);
    this.configuration = new Configuration(this.options, config.rootDir, process.env);
    this.settings = this.configuration.settings;
    checkSettings(this.settings);
    // A missing file stops the run before anything starts.
    if (!dryRun)
      for (const each of this.configuration.all) each.inputs?.(config.moduleFileExtensions);
    ({ stepFiles: this.stepFiles, stepFeatures: this.stepFeatures } = findStepFiles(this.settings));
    this.features = tests.filter((test) => isFeature(test.path));
    this.plainTests = tests.filter((test) => !isFeature(test.path));
    this.sharesSandbox = !dryRun && !this.isolates();
    this.folder = RunFolder.create(this.id);
  }

  private isolates(): boolean {
    const { config } = this.context;
    const { isolate } = this.options;
    const shares = this.configuration.all.some(({ sharesSandbox }) => sharesSandbox);
    if (isCircus(config.testRunner))
      return isolate ?? (!shares && hasUserCode(config, this.stepFiles));
    if (isolate !== false) return true;
    throw new OptionFailure('"isolate" can be false only with jest-circus as the "testRunner".');
  }

  private contextWith(changes: Partial<Config.ProjectConfig>): TestContext {
    const { config } = this.context;
    const tag: ProjectTag = { id: this.id, options: this.options };
    const additions = {
      globals: { ...config.globals, [PROJECT_GLOBAL]: JSON.stringify(tag) },
      unmockedModulePathPatterns: [...(config.unmockedModulePathPatterns ?? []), ...NEVER_MOCKED],
      // Jest heeds the list of ES module extensions only when it runs real ones.
      extensionsToTreatAsEsm: [...config.extensionsToTreatAsEsm, ".feature"],
    };
    return withConfig(this.context, { ...additions, ...changes });
  }

  private readonly plainContext = lazy(() => this.contextWith({}));
  private readonly wrappedContext = lazy(() => this.contextWith(this.wrapping()));
  /** Step files that are automocked would define nothing. */
  private readonly featureContext = lazy(() =>
    this.contextWith({ ...this.wrapping(), automock: false }),
  );

  private wrapping(): Partial<Config.ProjectConfig> {
    const setsVariables = this.configuration.all.some((service) => service.environment);
    const first = setsVariables ? [require.resolve("../sandbox/service-variables")] : [];
    const setupFiles = [...first, ...this.context.config.setupFiles];
    const testRunner = require.resolve("../../../preset/test-runner");
    return { ...runtimeOption(this.context.config), testRunner, setupFiles };
  }

  /** The test with a config that tells it its project. A plain one is left alone if it can be. */
  forWorker(test: Test): Test {
    if (isFeature(test.path)) return { ...test, context: this.featureContext() };
    const needsServices = this.configuration.all.some(({ servesPlainTests }) => servesPlainTests);
    return { ...test, context: needsServices ? this.wrappedContext() : this.plainContext() };
  }

  baseUri(): string {
    return this.started?.baseUri ?? this.settings.configuredBaseUri;
  }

  /**
   * `features` are in the order in which they run. Without `workers`, no service starts.
   * `onLasting` hears of a service that must be stopped after Ctrl-C too.
   */
  async start(features: Test[], workers: number, onLasting: () => void): Promise<void> {
    const { settings, stepFiles, stepFeatures, folder } = this;
    this.workers = workers;
    writeWorkerConfig(folder, {
      rootDir: settings.rootDir,
      stepFiles,
      stepFeatures,
      services: workers > 0 ? await this.startServices(workers, onLasting) : [],
      testRunner: this.context.config.testRunner,
      queue: this.sharesSandbox ? features.map((test) => test.path) : [],
    });
  }

  /** A document on disk is read first: a wrong one stops the run before anything starts. */
  private async startServices(workers: number, onLasting: () => void): Promise<WorkerServices[]> {
    const { configuration, folder } = this;
    const openapi = this.dryRun ? undefined : this.settings.openapi;
    if (openapi && !openapi.url) await contracts().prepareContract(this);
    this.started = new StartedServices(configuration, {
      folder,
      hasPlainTests: this.plainTests.length > 0,
      warn: (message) => warn(hideConfigured(message, [this.settings])),
      onLasting,
    });
    const services = await this.started.start(workers);
    // The document of an API inside the sandbox is read by the first worker that starts it.
    if (openapi?.url && !configuration.api?.inSandbox) await contracts().prepareContract(this);
    return services;
  }

  async stop(): Promise<void> {
    await this.started?.stop();
  }

  /** Plain tests count too, and the `tags` option leaves scenarios out. */
  hasPassedAllTests(): boolean {
    const files = suitesOf(this.context);
    return !this.settings.tags && files.every((file) => this.passedFiles.has(file));
  }

  adviseOnFailure(): void {
    const { configuration, failures, workers } = this;
    const hasFailedTest = [...failures.values()].some(({ isOutsideTests }) => !isOutsideTests);
    if (!hasFailedTest || workers < 2 || !configuration.api?.perWorker) return;
    for (const advice of configuration.adviceOnParallel)
      warn(`${workers} instances of your API ran in parallel, and ${advice}`);
  }

  /**
   * Whether scenarios were left out by something other than the config. Shards are judged apart
   * from this.
   */
  isFiltered({ testNamePattern, shard }: Config.GlobalConfig): boolean {
    const { BEHAT_API_TAGS, BEHAT_API_LINE } = process.env;
    if (testNamePattern || BEHAT_API_TAGS || BEHAT_API_LINE) return true;
    if (focusNotes.all(this).length > 0) return true;
    if (shard) return false;
    const all = suitesOf(this.context);
    const running = new Set(this.tests.map((test) => test.path));
    return (all.some(isFeature) ? all.filter(isFeature) : all).some((file) => !running.has(file));
  }
}
