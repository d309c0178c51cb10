// Makes the suite of one sandbox, with its services.
import { contracts } from "../contracts/lazy";
import { dialectNamed } from "../dialects";
import { Registry } from "../dsl/registry";
import { Failure } from "../errors/failure";
import { forDisplay } from "../output/terminal";
import type { RunFolder } from "../run/folder";
import type { StepSuite } from "../runtime/suite";
import { Secrets } from "../secrets/secrets";
import { OpenServices } from "../suite/open-services";
import { lazy } from "../util/memoize";
import { SERVICES } from ".";
import type { Configuration } from "./configure";
import type { Sandbox } from "./service";
import type { WorkerServices } from "./start";
import { VariableGuard } from "./variable-guard";

const commonSteps = lazy(
  () => (require("../steps/common") as typeof import("../steps/common")).commonSteps,
);
const allSteps = lazy(() => (require("./steps") as typeof import("./steps")).builtInSteps);

/** What a suite needs from the test framework and the run. */
export interface SuiteSetup extends WorkerServices, Pick<StepSuite, "print"> {
  sandbox: Sandbox;
  folder?: RunFolder;
  warn(message: string): void;
}

function warner(secrets: Secrets, { folder, warn }: SuiteSetup): StepSuite["warnOnce"] {
  const warned = new Set<string>();
  return (key, message) => {
    if (warned.has(key)) return;
    warned.add(key);
    if (folder?.claim(`warning ${key}`) ?? true) warn(forDisplay(message, secrets));
  };
}

async function startApi(suite: StepSuite, guard: VariableGuard): Promise<void> {
  const { api } = suite.services;
  const start = api?.start?.bind(api);
  await suite.services.aroundApiStart(async () => start && guard.around(start));
  if (start && suite.settings.openapi?.url) await contracts().prepareContract(suite);
}

/** The caller starts `suite.services` before the first test, and closes them after the last. */
export function openSuite(configuration: Configuration, setup: SuiteSetup): StepSuite {
  const { settings } = configuration;
  const { sandbox, folder, addresses, environment, print } = setup;
  const secrets = new Secrets(settings);
  const dialect = dialectNamed(settings.dialect);
  const services = new OpenServices();
  const guard = new VariableGuard(environment, sandbox.global.process);
  if (configuration.api?.inSandbox) services.add("variable guard", guard);
  const suite: StepSuite = {
    settings,
    dialect,
    env: sandbox.env,
    secrets,
    folder,
    services,
    baseUri: () => services.api?.baseUri ?? settings.configuredBaseUri,
    startApi: lazy(() => startApi(suite, guard)),
    isFeature: false,
    registry: new Registry((part) => (part === "common" ? commonSteps() : allSteps()), dialect),
    warnOnce: warner(secrets, setup),
    print,
    throwDeferredFailure: () => undefined,
    storedSnapshot: () => undefined,
    markSnapshots: () => () => undefined,
    matchSnapshot: () => {
      throw new Failure("A step can match a snapshot only in a feature file.");
    },
  };
  for (const [name, service] of configuration.services) {
    const open = service.open?.(addresses[name], suite, sandbox);
    if (open) services.add(name, open);
  }
  for (const service of SERVICES) Object.assign(services.context, service.context?.(suite));
  return suite;
}
