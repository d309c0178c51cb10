import fs from "node:fs";
import type { Test, TestContext } from "@jest/test-result";
import type { Config } from "@jest/types";
import type { Coverage } from "../../contracts/openapi/coverage";
import { readBytes } from "../../files/read";
import { readTagFilter } from "../../gherkin/tags";
import { HeaderList } from "../../http/headers";
import { resolveSettings, type Settings } from "../../options/settings";
import type { Options } from "../../options/types";
import { optionsIn } from "../../options/validate";
import type { Servers } from "../../services/server/servers";
import { fromJest } from "../installed-jest";
import { PROJECT_GLOBAL, type RunFolder } from "../run-folder";
import { findStepFiles } from "../worker/step-files";

export const isFeature = (file: string): boolean => file.endsWith(".feature");

function configArguments(): string[] {
  const index = process.argv.findIndex((argument) => /^(-c|--config)(=|$)/.test(argument));
  const value =
    index < 0
      ? undefined
      : (/=(.*)/s.exec(process.argv[index] ?? "")?.[1] ?? process.argv[index + 1]);
  return value ? ["--config", value] : [];
}

/** One Jest project in one run, as the main process sees it. Making it validates its options. */
export class Project {
  readonly id: string;
  readonly settings: Settings;
  /** The project's tests, with a config that tells them their project. */
  readonly tests: Test[];
  private readonly options: Options;
  private readonly stepFiles: string[];
  private servers?: Servers;

  constructor(
    private readonly context: TestContext,
    tests: Test[],
    private readonly folder: RunFolder,
  ) {
    const { config } = context;
    this.id = config.id;
    fs.mkdirSync(folder.sharedFolder(this.id), { recursive: true });
    this.options = optionsIn(config.testEnvironmentOptions);
    this.settings = resolveSettings(this.options, config.rootDir, process.env);
    const { tags, tls, headers } = this.settings;
    HeaderList.from(headers);
    if (tags) readTagFilter(tags);
    for (const file of [tls.ca, tls.cert, tls.key]) if (file) readBytes(file);
    this.stepFiles = findStepFiles(this.settings);
    // Jest heeds the list of ES module extensions only when it runs real ones.
    const additions = {
      globals: { ...config.globals, [PROJECT_GLOBAL]: this.id },
      extensionsToTreatAsEsm: [...config.extensionsToTreatAsEsm, ".feature"],
    };
    const tagged = { ...context, config: Object.freeze({ ...config, ...additions }) };
    this.tests = tests.map((test) => ({ ...test, context: tagged }));
  }

  /** With `dryRun`, step files can load but no document is read and no server starts. */
  async start(
    { testNamePattern }: Config.GlobalConfig,
    workers: number,
    dryRun: boolean,
  ): Promise<void> {
    const { settings, options, stepFiles, folder, id } = this;
    if (settings.openapi && !dryRun)
      (
        require("../../contracts/openapi/read") as typeof import("../../contracts/openapi/read")
      ).readWholeContract(settings.openapi.path);
    if (settings.server && !dryRun)
      this.servers = new (
        require("../../services/server/servers") as typeof import("../../services/server/servers")
      ).Servers();
    const servers =
      (await this.servers?.start(settings, workers, (worker) =>
        folder.file(`server-${encodeURIComponent(id)}-${worker}.log`),
      )) ?? [];
    folder.writeWorkerConfig(id, {
      options,
      rootDir: settings.rootDir,
      stepFiles,
      servers,
      testNamePattern,
      configArguments: configArguments(),
    });
  }

  async stop(): Promise<void> {
    await this.servers?.stop();
  }

  coverage(): Coverage | undefined {
    const { openapi } = this.settings;
    if (!openapi) return undefined;
    const { measureCoverage } =
      require("../../contracts/openapi/coverage") as typeof import("../../contracts/openapi/coverage");
    const { readContract } =
      require("../../contracts/openapi/read") as typeof import("../../contracts/openapi/read");
    return measureCoverage(
      readContract(openapi.path),
      new Set(this.folder.notes<string>(this.id, "exercised")),
      openapi.minCoverage,
    );
  }

  /**
   * Whether scenarios were left out by something other than the config. Shards are judged apart
   * from this.
   */
  isFiltered({ testNamePattern, shard }: Config.GlobalConfig): boolean {
    if (
      testNamePattern ||
      process.env.BEHAT_API_TAGS ||
      this.folder.notes(this.id, "focused").length > 0
    )
      return true;
    if (shard) return false;
    const search = new (fromJest<typeof import("jest")>("jest").SearchSource)(this.context);
    const all = this.context.hasteFS.getAllFiles().filter((file) => search.isTestFilePath(file));
    const running = new Set(this.tests.map(({ path }) => path));
    return (all.some(isFeature) ? all.filter(isFeature) : all).some((file) => !running.has(file));
  }
}
