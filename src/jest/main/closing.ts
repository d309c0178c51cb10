import type { Config } from "@jest/types";
import { contracts } from "../../contracts/lazy";
import {
  contractCoverage,
  coverageShortfall,
  describeCoverage,
  type Coverage,
} from "../../coverage/operations";
import { OptionFailure } from "../../errors/option-failure";
import { displayPath } from "../../files/paths";
import { lazy, memoize } from "../../util/memoize";
import type { Project } from "./project";

const reports = lazy(() => require("./reports") as typeof import("./reports"));

/** The end of a run: its coverage, its baselines and its reports. */
export class Closing {
  private readonly coverages = new Map<Project, Coverage | undefined>();
  private readonly baselines = new Map<Project, string>();
  private hasJudged = false;

  constructor(
    private readonly projects: Project[],
    private readonly globalConfig: Config.GlobalConfig,
    private readonly startedAt: number,
  ) {}

  /** Why the coverage fails the run, once all files have run. */
  judge(): string[] {
    this.hasJudged = true;
    // A shard's coverage is for `behat-api-jest report` to merge and judge.
    if (this.globalConfig.shard) return [];
    return this.projects.flatMap((project) => {
      const coverage = this.coverageOf(project);
      const message = coverage && coverageShortfall(coverage);
      if (!message) return [];
      project.failures.set(project.settings.openapi?.path ?? "", { message, isOutsideTests: true });
      return message;
    });
  }

  async close(wasCutShort: boolean): Promise<void> {
    const closed = this.projects.map((project) => ({
      project,
      coverage: wasCutShort ? undefined : this.coverageOf(project),
    }));
    const coverages = this.globalConfig.shard ? [] : closed.flatMap((each) => each.coverage ?? []);
    const shortfalls = wasCutShort || this.hasJudged ? [] : this.judge();
    const summaries = this.projects
      .filter(({ settings }) => settings.openapi)
      .flatMap((project) => contracts().contractSummary(project) ?? []);
    const baselines = this.projects.flatMap((each) => this.closeBaseline(each, wasCutShort) ?? []);
    for (const text of [
      ...summaries,
      ...baselines,
      ...coverages.map(describeCoverage),
      ...shortfalls,
    ])
      process.stderr.write(`\n${text}\n`);
    if (this.projects.some(({ settings }) => settings.reports))
      await reports().writeReports(closed, this.globalConfig, this.startedAt);
  }

  /** Reads each baseline, so that a broken one stops the run before anything starts. */
  openBaselines(): void {
    const updates = this.globalConfig.updateSnapshot === "all";
    for (const project of this.projects) {
      const file = project.settings.openapi?.baseline;
      if (!file) continue;
      if ([...this.baselines.values()].includes(file))
        throw new OptionFailure(
          `Two projects have ${displayPath(file)} as "openapi.baseline". Give each its own, or jest -u in one would remove the other's entries.`,
        );
      contracts().openBaseline(project, file, updates);
      this.baselines.set(project, file);
    }
  }

  private closeBaseline(project: Project, wasCutShort: boolean): string | undefined {
    const file = this.baselines.get(project);
    if (!file) return undefined;
    const isPart = wasCutShort || this.globalConfig.shard || project.isFiltered(this.globalConfig);
    const whole = project.hasPassedAllTests() ? "all" : "unfinished";
    return contracts().closeBaseline(project, file, isPart ? "part" : whole);
  }

  private coverageOf(project: Project): Coverage | undefined {
    return memoize(this.coverages, project, () => {
      const isMeasured = project.settings.openapi && !project.isFiltered(this.globalConfig);
      return isMeasured ? contractCoverage(project) : undefined;
    });
  }
}
