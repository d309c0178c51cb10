// An API that has pointed a service's variable elsewhere, as dotenv's `override` does, uses the
// real thing. Every negative check would then pass, and the user's own data could be changed.
import { Failure } from "../errors/failure";
import type { Environment } from "../options/environment";
import type { OpenService, ServiceSession } from "../suite/open-service";

const asLoopback = (host: string): string => (host === "localhost" ? "127.0.0.1" : host);

/** The part of a value that says where it leads, ending in a slash. */
function destinationOf(value: string): string {
  if (!URL.canParse(value)) return `${asLoopback(value)}/`;
  const { hostname, port, pathname } = new URL(value);
  return `${asLoopback(hostname)}:${port}${pathname}/`.replace(/\/+$/, "/");
}

/** An app may add a path or a query, and may delete a variable that it has read. */
function leadsElsewhere(given: string, now: unknown): boolean {
  if (now === undefined || now === given) return false;
  return !destinationOf(String(now)).startsWith(destinationOf(given));
}

/** The new value is left out, as it may hold the real service's password. */
const overwritten = (name: string): Failure =>
  new Failure(
    `The variable ${name} leads the app to what this run has started for it, and has been overwritten with another address.\n` +
      "The app would not use what the steps check. Keep a value that is already set: with dotenv, leave out override.",
  );

/** Watches the variables that lead an API inside the sandbox to its services. */
export class VariableGuard implements OpenService {
  constructor(
    private readonly given: Record<string, string>,
    private readonly process: { env: Environment },
  ) {}

  private failures(): Failure[] {
    return Object.entries(this.given)
      .filter(([name, value]) => leadsElsewhere(value, this.process.env[name]))
      .map(([name]) => overwritten(name));
  }

  private verify(): void {
    const [failure] = this.failures();
    if (failure) throw failure;
  }

  begin(): ServiceSession {
    return { end: async () => ({ failures: this.failures() }) };
  }

  /** While the API starts, overwriting throws: it must not get to migrate the real database. */
  async around(start: () => Promise<void>): Promise<void> {
    this.verify();
    const { given, process } = this;
    const { env } = process;
    let isStarting = true;
    const guarded = (process.env = new Proxy(env, {
      set(target, name: string, value) {
        const own = isStarting && Object.hasOwn(given, name) ? given[name] : undefined;
        if (own !== undefined && leadsElsewhere(own, value)) throw overwritten(name);
        return Reflect.set(target, name, value);
      },
    }));
    try {
      await start();
    } finally {
      // A module may have kept the proxy.
      isStarting = false;
      if (process.env === guarded) process.env = env;
    }
    this.verify();
  }
}
