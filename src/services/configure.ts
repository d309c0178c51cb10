import type { Environment } from "../options/environment";
import { resolveSettings, type Settings } from "../options/settings";
import { SERVICES, type Options } from ".";
import type { ConfiguredService } from "./service";

/** A project's settings, and the services that it uses. */
export class Configuration {
  readonly settings: Settings;
  /** By name, in the order in which they start. */
  readonly services = new Map<string, ConfiguredService>();
  /** For a failed run with several APIs. A project that sets `parallel` has made its choice. */
  readonly adviceOnParallel: string[] = [];

  /** `options` are valid. */
  constructor(options: Options, rootDir: string, env: Environment) {
    const core = resolveSettings(options, rootDir, env);
    for (const service of SERVICES) {
      const configured = service.configure(options, core);
      if (configured) this.services.set(service.name, configured);
      else if (service.missedInParallel && options.parallel === undefined)
        this.adviceOnParallel.push(service.missedInParallel);
    }
    this.settings = {
      ...core,
      parallel: options.parallel ?? (Boolean(this.api?.perWorker) && !this.runsFilesInTurn),
      namedValues: [...core.namedValues, ...this.all.map((each) => each.namedValues ?? {})],
    };
  }

  get all(): ConfiguredService[] {
    return [...this.services.values()];
  }

  /** Undefined if someone else starts the API. */
  get api(): ConfiguredService["api"] {
    return this.all.find(({ api }) => api)?.api;
  }

  /** Whether all workers have the same address of this service. */
  isShared({ exclusive }: ConfiguredService): boolean {
    return !this.api?.perWorker || Boolean(exclusive?.isFixed);
  }

  /** Whether a service can serve only one test file at a time, plain ones included. */
  get runsFilesInTurn(): boolean {
    return this.all.some((service) => service.exclusive && this.isShared(service));
  }
}
