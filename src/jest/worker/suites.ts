// The suite of each sandbox in this process.
import vm from "node:vm";
import { runnerMissing } from "../../errors/runner-missing";
import { warn } from "../../output/warn";
import { RunFolder } from "../../run/folder";
import type { StepSuite } from "../../runtime/suite";
import { SERVICES } from "../../services";
import { Configuration } from "../../services/configure";
import { openSuite } from "../../services/open";
import { optionsIn } from "../../services/options";
import type { Sandbox } from "../../services/service";
import { noServices } from "../../services/start";
import { memoize } from "../../util/memoize";
import { useRealm } from "../../util/realm";
import { Host } from "../internals/host";
import { readProjectTag } from "../protocol";
import { readWorkerConfig, servicesOfThisWorker, type WorkerConfig } from "../worker-config";

type Global = typeof globalThis & { behatApi?: unknown };

export interface JestSuite extends StepSuite {
  /** Missing where the preset's runner is not in use. */
  workerConfig?: WorkerConfig;
}

/**
 * Jest names the caller's line under what is printed, so the call is made from code that claims to
 * be that line.
 */
function printerFor(global: Global): JestSuite["print"] {
  return (text, origin) => {
    const print = vm.compileFunction("console.log('%s', text)", ["console", "text"], {
      filename: origin?.file ?? "behat-api-jest",
      lineOffset: (origin?.line ?? 1) - 1,
    });
    Reflect.apply(print, undefined, [global.console, text]);
  };
}

function currentHost(): Host {
  if (!Host.current) throw runnerMissing("Loading the app needs");
  return Host.current;
}

function sandboxOf(global: Global): Sandbox {
  return {
    global,
    env: global.process.env,
    get moduleExtensions() {
      return currentHost().config.moduleFileExtensions;
    },
    load: (file) => currentHost().load(file),
    outsideTests: (work) => currentHost().outsideTests(work),
    withRealTimers: (work) => Host.current?.timers.withRealTimers(work) ?? work(),
    allowLoading: () => Host.current?.allowLoading(),
  };
}

function configurationWithoutRunner(global: Global): Configuration {
  // Jest's node environment makes its options globals.
  const options = optionsIn({ behatApi: global.behatApi });
  for (const { name } of SERVICES)
    if (options[name as keyof typeof options]) throw runnerMissing(`The "${name}" option needs`);
  return new Configuration(options, process.cwd(), global.process.env);
}

function suiteFor(global: Global): JestSuite {
  useRealm(global);
  const setup = { sandbox: sandboxOf(global), print: printerFor(global), warn };
  const project = readProjectTag(global);
  if (!project) return openSuite(configurationWithoutRunner(global), { ...setup, ...noServices() });
  const folder = RunFolder.of(project.id);
  const workerConfig = readWorkerConfig(folder);
  const suite = openSuite(
    new Configuration(project.options, workerConfig.rootDir, global.process.env),
    { ...setup, ...servicesOfThisWorker(workerConfig), folder },
  );
  return Object.assign(suite, { workerConfig });
}

const suites = new WeakMap<Global, JestSuite>();
let latest: JestSuite | undefined;

/**
 * The suite of the test files that run in this sandbox. Outside Jest, the process is the sandbox.
 */
export function suiteOf(global: Global): JestSuite {
  return memoize(suites, global, () => (latest = suiteFor(global)));
}

/** For the main process, when the tests run in it. */
export const latestSuite = (): JestSuite | undefined => latest;
