// Joins a sandbox's services to Jest: their variables, and their sessions with plain tests.
import { Failure, messageOf } from "../../errors/failure";
import { RunFolder } from "../../run/folder";
import { joined, ServiceSessions } from "../../suite/open-services";
import type { Suite } from "../../suite/suite";
import { withoutSecrets } from "../hiding";
import type { JestTest } from "../internals/circus-test";
import type { FileObserver } from "../internals/host";
import { readProjectTag } from "../protocol";
import { readWorkerConfig, servicesOfThisWorker } from "../worker-config";

/** Tells the code in a sandbox where its services are. */
export function setServiceVariables(sandbox: typeof globalThis): void {
  const config = readWorkerConfig(RunFolder.of(readProjectTag(sandbox)?.id ?? ""));
  Object.assign(sandbox.process.env, servicesOfThisWorker(config).environment);
}

/** Gives each plain test its own sessions, from its first hook to its last. */
export function plainTestSessions({ services, secrets }: Suite): FileObserver {
  const sessions = new ServiceSessions(services);
  const fail = (test: JestTest, error: unknown): void => test.fail(withoutSecrets(error, secrets));
  const begin = (test: JestTest): Promise<void> =>
    sessions
      .begin({ tags: [], here: () => (failure) => failure })
      .catch((error: unknown) => fail(test, error));
  const end = async (test: JestTest): Promise<void> => {
    const endings = await sessions.end({ wasCutShort: false, sawServerError: false });
    const messages = endings.flatMap(({ failures = [] }) => failures).map(messageOf);
    if (messages.length === 0) return;
    fail(test, new Failure(messages.concat(joined(endings, "details") ?? []).join("\n\n")));
  };
  return { onStarted: begin, onDone: end };
}
