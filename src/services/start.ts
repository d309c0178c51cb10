// Starts and stops one project's services in the main process.
import { OptionFailure } from "../errors/option-failure";
import type { RunFolder } from "../run/folder";
import { runAll } from "../util/run-all";
import type { Configuration } from "./configure";
import type { ConfiguredService, ServiceRun, StartedRun } from "./service";

/** What one worker needs to find its services. It may hold secrets. */
export interface WorkerServices {
  /** By the service's name. */
  addresses: Record<string, unknown>;
  /** The variables that lead the API to them. */
  environment: Record<string, string>;
}

export const noServices = (): WorkerServices => ({ addresses: {}, environment: {} });

function refuseMixedScenarios(name: string, service: ConfiguredService, all: Configuration): void {
  if (!service.exclusive) return;
  const { reason, fixedBy } = service.exclusive;
  if (all.settings.concurrency > 1)
    throw new OptionFailure(`"${name}" cannot go with a "concurrency" above 1: ${reason}.`);
  if (!all.settings.parallel || !all.isShared(service)) return;
  throw new OptionFailure(
    `"${name}" cannot go with "parallel" while the workers share one API${fixedBy ? ` or ${fixedBy}` : ""}: ${reason}. ` +
      'Set parallel: false, or give each worker its own API with "app" or "server.perWorker".',
  );
}

export class StartedServices {
  private readonly stops: (() => unknown)[] = [];
  /** Where the first API is, if a service has started it in the main process. */
  baseUri?: string;
  private starting: Promise<unknown> = Promise.resolve();

  /** `onLasting` hears when something has started that the end of the process would not stop. */
  constructor(
    private readonly configuration: Configuration,
    private readonly run: Pick<ServiceRun, "warn"> & {
      folder: RunFolder;
      hasPlainTests?: boolean;
      onLasting?(): void;
    },
  ) {}

  /** Gives one entry for each worker. `stop` is due whether or not this succeeds. */
  start(workers: number): Promise<WorkerServices[]> {
    return (this.starting = this.startEach(workers));
  }

  private async startEach(workers: number): Promise<WorkerServices[]> {
    const { configuration } = this;
    const { services, settings } = configuration;
    for (const [name, service] of services) refuseMixedScenarios(name, service, configuration);
    const perWorker = Array.from({ length: workers }, noServices);
    const afterwards: Parameters<ServiceRun["onStarted"]>[0][] = [];
    for (const [name, service] of services) {
      const addresses = await service.start?.({
        settings,
        folder: this.run.folder,
        apis: configuration.isShared(service) ? 1 : workers,
        environment: (api) => ({ ...perWorker[api]?.environment }),
        onStop: this.onStop,
        onStarted: (work) => afterwards.push(work),
        warn: this.run.warn,
      });
      if (!addresses?.length) continue;
      this.baseUri ??= service.baseUri?.(addresses[0]);
      perWorker.forEach((worker, index) => {
        const address = (worker.addresses[name] = addresses[index % addresses.length]);
        addVariables(worker.environment, service.environment?.(address) ?? {}, name);
      });
    }
    for (const work of afterwards) await work(this.summary(perWorker));
    return perWorker;
  }

  private summary([first]: WorkerServices[]): StartedRun {
    const hasPlainTests = this.run.hasPlainTests ?? false;
    const [name, service] = [...this.configuration.services].find(([, { api }]) => api) ?? [];
    if (name === undefined) return { api: "foreign", hasPlainTests };
    if (service?.api?.inSandbox) return { api: "in sandbox", hasPlainTests };
    return { api: first?.addresses[name] ? "started" : "reused", hasPlainTests };
  }

  private readonly onStop: ServiceRun["onStop"] = (stop, { outlivesProcess } = {}) => {
    this.stops.push(stop);
    if (outlivesProcess) this.run.onLasting?.();
  };

  /** Latest first. A start that is under way is stopped too, and what it starts meanwhile. */
  stop(): Promise<void> {
    const stopAll = (): Promise<void> => runAll(this.stops.splice(0).reverse());
    return runAll([stopAll, () => this.starting.catch(() => undefined), stopAll]);
  }
}

function addVariables(
  environment: Record<string, string>,
  added: Record<string, string>,
  service: string,
): void {
  const taken = Object.keys(added).find((name) => Object.hasOwn(environment, name));
  if (taken !== undefined)
    throw new OptionFailure(`"${service}" sets the variable ${taken}, as another option does.`);
  Object.assign(environment, added);
}
