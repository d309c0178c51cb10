import vm from "node:vm";
import { dialectNamed } from "../../dialects";
import { Registry } from "../../dsl/registry";
import { Failure } from "../../errors/failure";
import { resolveSettings, type Settings } from "../../options/settings";
import { optionsIn } from "../../options/validate";
import { forDisplay } from "../../output/terminal";
import { RunFolder } from "../../run/folder";
import type { StepSuite } from "../../runtime/suite";
import { Secrets } from "../../secrets/secrets";
import type { MockAddress } from "../../services/mocks/addresses";
import type { ServerAddress } from "../../services/server/servers";
import { lazy, memoize } from "../../util/memoize";
import { useRealm } from "../../util/realm";
import { readProjectTag } from "../protocol";
import { ofThisWorker, readWorkerConfig, type WorkerConfig } from "../worker-config";
import { Host } from "./host";

const steps = lazy(() => require("../../steps") as typeof import("../../steps"));
const apps = lazy(() => require("./app") as typeof import("./app"));
const mocks = lazy(
  () => require("../../services/mocks/mocks") as typeof import("../../services/mocks/mocks"),
);
const serverLog = lazy(
  () => require("../../services/server/log") as typeof import("../../services/server/log"),
);

type Sandbox = typeof globalThis & { behatApi?: unknown };

export interface JestSuite extends StepSuite {
  /** Missing where the preset's runner is not in use. */
  workerConfig?: WorkerConfig;
  /** Starts to follow what the `server` option's command prints. */
  followServer?(): () => Promise<string | undefined>;
  /** Ends what the sandbox has started. */
  close(): Promise<void>;
}

export function runnerMissing(what: string): Failure {
  return new Failure(
    `${what} the runner of behat-api-jest, and this Jest config has another. Add this line to it, or remove its own "runner":\n\n  runner: "behat-api-jest/runner",`,
  );
}

/**
 * Jest names the caller's line under what is printed, so the call is made from code that claims to
 * be that line.
 */
function printFrom(
  { console }: Sandbox,
  text: string,
  origin?: { file: string; line: number },
): void {
  const print = vm.compileFunction("console.log('%s', text)", ["console", "text"], {
    filename: origin?.file ?? "behat-api-jest",
    lineOffset: (origin?.line ?? 1) - 1,
  });
  Reflect.apply(print, undefined, [console, text]);
}

function warner(secrets: Secrets, folder: RunFolder | undefined): JestSuite["warnOnce"] {
  const warned = new Set<string>();
  return (key, message) => {
    if (warned.has(key)) return;
    warned.add(key);
    if (folder?.claim(`warning ${key}`) ?? true)
      process.stderr.write(`behat-api-jest: ${forDisplay(message, secrets)}\n`);
  };
}

function baseSuite(sandbox: Sandbox, settings: Settings, folder?: RunFolder): JestSuite {
  const secrets = new Secrets(settings);
  const dialect = dialectNamed(settings.dialect);
  return {
    settings,
    dialect,
    env: sandbox.process.env,
    secrets,
    folder,
    isFeature: false,
    registry: new Registry(() => steps().builtInSteps, dialect),
    warnOnce: warner(secrets, folder),
    print: (text, origin) => printFrom(sandbox, text, origin),
    throwDeferredFailure: () => undefined,
    matchSnapshot: () => {
      throw new Failure("A step can match a snapshot only in a feature file.");
    },
    exitReport: async () => undefined,
    close: async () => undefined,
  };
}

/** A secret with spaces in it is hidden only once it has been learned. */
function learnFrom(output: string | undefined, { secrets }: JestSuite): string | undefined {
  if (output) secrets.noteText(output);
  return output;
}

function useServer(suite: JestSuite, servers: ServerAddress[]): void {
  const server = ofThisWorker(servers);
  if (!server) return;
  suite.settings.baseUri = server.baseUri ?? suite.settings.baseUri;
  suite.exitReport = async () => learnFrom(await serverLog().exitReport(server.log), suite);
  suite.followServer = () => {
    const read = serverLog().followOutput(server.log);
    return async () => learnFrom(await read(), suite);
  };
}

function useMocks(suite: JestSuite, addresses: MockAddress[] | undefined): void {
  if (!addresses) return;
  const own = new (mocks().Mocks)(suite.settings, addresses, suite.secrets, suite.warnOnce);
  suite.mocks = own;
  suite.close = () => own.stop();
}

function useApp(suite: JestSuite): void {
  if (!suite.settings.app) return;
  if (!Host.current) throw runnerMissing('The "app" option needs');
  const app = new (apps().SandboxApp)(suite.settings.app, Host.current, suite);
  suite.startApp = app.start;
  suite.exitReport = async () => learnFrom(app.crashReport(), suite);
  const closeMocks = suite.close;
  suite.close = () => app.close().finally(closeMocks);
}

function suiteWithoutRunner(sandbox: Sandbox): JestSuite {
  // Jest's node environment makes its options globals.
  const options = optionsIn({ behatApi: sandbox.behatApi });
  for (const name of ["server", "app", "mocks"] as const)
    if (options[name]) throw runnerMissing(`The "${name}" option needs`);
  return baseSuite(sandbox, resolveSettings(options, process.cwd(), sandbox.process.env));
}

function openSuite(sandbox: Sandbox): JestSuite {
  useRealm(sandbox);
  const project = readProjectTag(sandbox);
  if (!project) return suiteWithoutRunner(sandbox);
  const folder = RunFolder.of(project.id);
  const workerConfig = readWorkerConfig(folder);
  const settings = resolveSettings(project.options, workerConfig.rootDir, sandbox.process.env);
  const suite = { ...baseSuite(sandbox, settings, folder), workerConfig };
  useServer(suite, workerConfig.servers);
  useMocks(suite, ofThisWorker(workerConfig.mocks));
  useApp(suite);
  return suite;
}

const suites = new WeakMap<Sandbox, JestSuite>();
let latest: JestSuite | undefined;

/**
 * The suite of the test files that run in this sandbox. Outside Jest, the process is the sandbox.
 */
export function suiteOf(sandbox: Sandbox): JestSuite {
  return memoize(suites, sandbox, () => (latest = openSuite(sandbox)));
}

/** For the command line, which loads step files through Jest in its own process. */
export const latestSuite = (): JestSuite | undefined => latest;
