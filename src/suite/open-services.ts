import { Failure } from "../errors/failure";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { runAll } from "../util/run-all";
import type {
  OpenService,
  RunningApi,
  RunningTest,
  ServiceContext,
  ServiceSession,
  TestEnding,
  TestOutcome,
} from "./open-service";

/** The services of one sandbox. They start in the order in which they were added. */
export class OpenServices {
  private readonly services = new Map<string, OpenService>();
  /** What services add to the context of steps and hooks. */
  readonly context = {} as ServiceContext;
  private isInterrupted = false;

  add(name: string, service: OpenService): void {
    this.services.set(name, service);
  }

  /** For a service's own steps. Undefined unless it is configured. */
  get<Service extends OpenService>(name: string): Service | undefined {
    return this.services.get(name) as Service | undefined;
  }

  get all(): OpenService[] {
    return [...this.services.values()];
  }

  get api(): RunningApi | undefined {
    for (const { api } of this.services.values()) if (api) return api;
    return undefined;
  }

  get variables(): Record<string, unknown> {
    return Object.assign({}, ...this.all.map(({ variables }) => variables)) as never;
  }

  async start(): Promise<void> {
    for (const service of this.all) await service.start?.();
  }

  /** The first service is outermost. */
  aroundApiStart(start: () => Promise<void>): Promise<void> {
    const wrap = (inner: typeof start, service: OpenService): typeof start =>
      service.aroundApiStart?.bind(service, inner) ?? inner;
    return this.all.reduceRight(wrap, start)();
  }

  async beginFile(): Promise<void> {
    for (const service of this.all) await service.beginFile?.();
  }

  async beforeFileHook(): Promise<void> {
    for (const service of this.all) await service.beforeFileHook?.();
  }

  async beforeScenarioHooks(): Promise<void> {
    for (const service of this.services.values())
      if (service.beforeScenarioHooks) await service.beforeScenarioHooks();
  }

  async beforeRequest(request: HttpRequest): Promise<void> {
    for (const service of this.services.values())
      if (service.beforeRequest) await service.beforeRequest(request);
  }

  afterRequest(request: HttpRequest, response: HttpResponse): void {
    for (const service of this.services.values()) service.afterRequest?.(request, response);
  }

  /** From now on nothing is sent, as the run is about to stop its services. */
  interrupt(): void {
    this.isInterrupted = true;
  }

  throwIfInterrupted(): void {
    if (this.isInterrupted) throw new Failure("The run was interrupted.");
  }

  /** Latest first. One that fails does not keep the others open. */
  close(): Promise<void> {
    return runAll(this.all.reverse().map((service) => () => service.close?.()));
  }
}

/** The sessions of all services with one test. */
export class ServiceSessions {
  private readonly sessions: ServiceSession[] = [];

  constructor(private readonly services: OpenServices) {}

  /** If it throws, `end` is still due, for the sessions that have begun. */
  async begin(test: RunningTest): Promise<void> {
    this.services.throwIfInterrupted();
    for (const service of this.services.all)
      if (service.begin) this.sessions.push(await service.begin(test));
  }

  /** Latest first. It never throws: what a session throws is among its failures. */
  async end(outcome: TestOutcome): Promise<TestEnding[]> {
    const endings: TestEnding[] = [];
    for (const session of this.sessions.splice(0).reverse())
      endings.push(await session.end(outcome).catch((error: Failure) => ({ failures: [error] })));
    return endings;
  }
}

/** One text of the services' details or logs, if any has one. */
export function joined(endings: TestEnding[], part: "details" | "log"): string | undefined {
  return endings.flatMap((ending) => ending[part] ?? []).join("\n\n") || undefined;
}
