import vm from "node:vm";
import { dialectNamed } from "../../dialects";
import { Registry } from "../../dsl/registry";
import { Failure } from "../../errors/failure";
import { resolveSettings } from "../../options/settings";
import { optionsIn } from "../../options/validate";
import { forDisplay } from "../../output/terminal";
import type { StepSuite } from "../../runtime/suite";
import { Secrets } from "../../secrets/secrets";
import { memoize } from "../../util/memoize";
import { useRealm } from "../../util/realm";
import { PROJECT_GLOBAL, RunFolder, type WorkerConfig, type NoteKind } from "../run-folder";

type Sandbox = typeof globalThis & { [PROJECT_GLOBAL]?: string; behatApi?: unknown };

export interface JestSuite extends StepSuite {
  /** Missing where the preset's runner is not in use. */
  workerConfig?: WorkerConfig;
  tellRunner(kind: NoteKind, value: unknown): void;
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

function openSuite(sandbox: Sandbox): JestSuite {
  useRealm(sandbox);
  const project = sandbox[PROJECT_GLOBAL];
  const folder = RunFolder.current();
  const workerConfig = project === undefined ? undefined : folder.workerConfig(project);
  // Jest's node environment makes its options globals.
  const options = workerConfig?.options ?? optionsIn({ behatApi: sandbox.behatApi });
  if (!workerConfig && options.server) throw runnerMissing('The "server" option needs');
  const { env } = sandbox.process;
  const settings = resolveSettings(options, workerConfig?.rootDir ?? process.cwd(), env);
  const servers = workerConfig?.servers ?? [];
  const server = servers[(Number(process.env.JEST_WORKER_ID ?? 1) - 1) % servers.length];
  const tellRunner: JestSuite["tellRunner"] = (kind, value) =>
    project !== undefined && folder.note(project, kind, value);
  const exercised = new Map<string, void>();
  const warned = new Set<string>();
  const secrets = new Secrets(settings);
  const warnOnce = (key: string, message: string): void => {
    if (warned.has(key) || (workerConfig && !folder.claim(key))) return;
    warned.add(key);
    process.stderr.write(`behat-api-jest: ${forDisplay(message, secrets)}\n`);
  };
  return {
    settings: { ...settings, baseUri: server?.baseUri ?? settings.baseUri },
    dialect: dialectNamed(settings.dialect),
    env,
    workerConfig,
    sharedFolder: project && folder.sharedFolder(project),
    tellRunner,
    isFeature: false,
    registry: new Registry(
      () => (require("../../steps") as typeof import("../../steps")).builtInSteps,
    ),
    secrets,
    warnOnce,
    matchSnapshot: () => {
      throw new Failure("A step can match a snapshot only in a feature file.");
    },
    noteExercised: (name) => memoize(exercised, name, () => tellRunner("exercised", name)),
    throwDeferredFailure: () => undefined,
    print: (text, origin) => printFrom(sandbox, text, origin),
    exitReport: async () =>
      server &&
      (
        require("../../services/server/log") as typeof import("../../services/server/log")
      ).exitReport(server.log),
  };
}

const suites = new WeakMap<Sandbox, JestSuite>();
let latest: JestSuite | undefined;

/**
 * The suite of the test file that runs in this sandbox. Outside Jest, the process is the sandbox.
 */
export function suiteOf(sandbox: Sandbox): JestSuite {
  return memoize(suites, sandbox, () => (latest = openSuite(sandbox)));
}

/** For the command line, which loads step files through Jest in its own process. */
export const latestSuite = (): JestSuite | undefined => latest;
