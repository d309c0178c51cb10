import type { Settings } from "../../options/settings";
import type { RunFolder } from "../../run/folder";
import { mockEnvironment } from "../../services/mocks/addresses";
import type { MockGateways } from "../../services/mocks/gateways";
import type { Servers } from "../../services/server/servers";
import { lazy } from "../../util/memoize";
import type { WorkerConfig } from "../worker-config";
import { warn } from "./wiring";

const gateways = lazy(
  () => require("../../services/mocks/gateways") as typeof import("../../services/mocks/gateways"),
);
const servers = lazy(
  () => require("../../services/server/servers") as typeof import("../../services/server/servers"),
);

export type Addresses = Pick<WorkerConfig, "servers" | "mocks">;

/** What the main process runs for one project: the ports of its mocks, and its servers. */
export class Services {
  private gateways?: MockGateways;
  private servers?: Servers;

  constructor(
    private readonly settings: Settings,
    private readonly folder: RunFolder,
  ) {}

  async start(workers: number): Promise<Addresses> {
    const { settings, folder } = this;
    if (settings.mocks.length > 0) this.gateways = new (gateways().MockGateways)(warn);
    const mocks =
      (await this.gateways?.start(settings, workers, (name) => folder.file(name))) ?? [];
    if (settings.server) this.servers = new (servers().Servers)();
    const placeOf = (worker: number) => ({
      log: folder.file(`server-${worker}.log`),
      env: mockEnvironment(mocks[(worker - 1) % mocks.length] ?? []),
    });
    return { mocks, servers: (await this.servers?.start(settings, workers, placeOf)) ?? [] };
  }

  async stop(): Promise<void> {
    await this.servers?.stop();
    await this.gateways?.stop();
  }
}
