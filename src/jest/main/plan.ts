import type { Test } from "@jest/test-result";
import type { Config } from "@jest/types";
import { inPathOrder } from "./order";
import type { Project } from "./project";

/** What one project runs in a phase. */
export interface Share {
  project: Project;
  features: Test[];
  plainTests: Test[];
}

export interface Phase {
  shares: Share[];
  workers: number;
}

const sizeOf = ({ features, plainTests }: Share): number => features.length + plainTests.length;

function phaseOf(all: Share[], most: number, globalConfig: Config.GlobalConfig): Phase[] {
  const shares = all.filter((share) => sizeOf(share) > 0);
  const size = shares.reduce((sum, share) => sum + sizeOf(share), 0);
  const workers = Math.min(most, size);
  if (workers === 1)
    for (const share of shares) share.features = inPathOrder(share.features, globalConfig);
  return size > 0 ? [{ shares, workers }] : [];
}

/** Feature files that share an API, and plain tests that share a service, go last and in turn. */
export function planPhases(
  projects: Project[],
  globalConfig: Config.GlobalConfig,
  serial: boolean,
): Phase[] {
  const sharesOf = (runsAlone: boolean): Share[] =>
    projects.map((project) => ({
      project,
      features: !project.settings.parallel === runsAlone ? project.features : [],
      plainTests: project.configuration.runsFilesInTurn === runsAlone ? project.plainTests : [],
    }));
  const [together, alone] = [sharesOf(false), sharesOf(true)];
  return [
    ...phaseOf(together, serial ? 1 : globalConfig.maxWorkers, globalConfig),
    ...phaseOf(alone, 1, globalConfig),
  ];
}

/** A project's feature files in their order, and the most workers that it will have. */
export function needsOf(project: Project, phases: Phase[]): { features: Test[]; workers: number } {
  const isOwn = (share: Share): boolean => share.project === project;
  const own = phases.filter(({ shares }) => shares.some(isOwn));
  return {
    features: own.flatMap(({ shares }) => shares.find(isOwn)?.features ?? []),
    workers: Math.max(...own.map(({ workers }) => workers)),
  };
}
