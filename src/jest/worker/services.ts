// Joins a sandbox's services to Jest: their variables, and their sessions with plain tests.
import { Failure, messageOf } from "../../errors/failure";
import { RunFolder } from "../../run/folder";
import { joined, ServiceSessions } from "../../suite/open-services";
import type { Suite } from "../../suite/suite";
import { withoutSecrets } from "../hiding";
import type { JestTest } from "../internals/circus-test";
import type { FileObserver } from "../internals/host";
import { setProcessVariables } from "../process-variables";
import { readProjectTag } from "../protocol";
import { readWorkerConfig, servicesOfThisWorker } from "../worker-config";

const releases = new WeakMap<typeof globalThis, () => void>();

function variablesOf(sandbox: typeof globalThis): Record<string, string> {
  const config = readWorkerConfig(RunFolder.of(readProjectTag(sandbox)?.id ?? ""));
  return servicesOfThisWorker(config).environment;
}

/**
 * Tells the code in a sandbox where its services are, and keeps that from changing: a set-up file
 * that loaded `.env` and then opened a pool would otherwise lead the app to the real database.
 */
export function holdServiceVariables(sandbox: typeof globalThis): void {
  const { process } = sandbox;
  const variables = variablesOf(sandbox);
  setProcessVariables(variables);
  const env = Object.assign(process.env, variables);
  let isHeld = true;
  const held = (process.env = new Proxy(env, {
    set: (target, name, value) =>
      (isHeld && Object.hasOwn(variables, name)) || Reflect.set(target, name, value),
  }));
  releases.set(sandbox, () => {
    isHeld = false;
    if (process.env === held) process.env = env;
  });
}

/** For when `setupFiles` have run. One may have replaced the whole environment. */
export function releaseServiceVariables(sandbox: typeof globalThis): void {
  releases.get(sandbox)?.();
  Object.assign(sandbox.process.env, variablesOf(sandbox));
}

/** Gives each plain test its own sessions, from its first hook to its last. */
export function plainTestSessions({ services, secrets }: Suite): FileObserver {
  const sessions = new ServiceSessions(services);
  const fail = (test: JestTest, error: unknown): void => test.fail(withoutSecrets(error, secrets));
  const begin = (test: JestTest): Promise<void> =>
    sessions
      .begin({ tags: [], isConcurrent: test.isConcurrent, here: () => (failure) => failure })
      .catch((error: unknown) => fail(test, error));
  const end = async (test: JestTest): Promise<void> => {
    const endings = await sessions.end({ wasCutShort: false, sawServerError: false });
    const messages = endings.flatMap(({ failures = [] }) => failures).map(messageOf);
    if (messages.length === 0) return;
    fail(test, new Failure(messages.concat(joined(endings, "details") ?? []).join("\n\n")));
  };
  // What fails here fails again when the next test begins.
  const onGroupHook = (): Promise<void> => services.beforeFileHook().catch(() => undefined);
  return { onGroupHook, onStarted: begin, onDone: end };
}
