// Joins a sandbox's services to Jest: their variables, and their sessions with plain tests.
import type { Circus } from "@jest/types";
import { Failure, messageOf } from "../../errors/failure";
import { RunFolder } from "../../run/folder";
import { joined, ServiceSessions } from "../../suite/open-services";
import type { Suite } from "../../suite/suite";
import { withoutSecrets } from "../hiding";
import { readProjectTag } from "../protocol";
import { readWorkerConfig, servicesOfThisWorker } from "../worker-config";
import type { FileObserver } from "./host";

/** Tells the code in a sandbox where its services are. */
export function setServiceVariables(sandbox: typeof globalThis): void {
  const config = readWorkerConfig(RunFolder.of(readProjectTag(sandbox)?.id ?? ""));
  Object.assign(sandbox.process.env, servicesOfThisWorker(config).environment);
}

/** Gives each plain test its own sessions, from its first hook to its last. */
export function plainTestSessions({ services, secrets }: Suite): FileObserver {
  const sessions = new ServiceSessions(services);
  // Jest runs no hook or test that has an error already.
  const fail = (test: Circus.TestEntry, error: unknown): void =>
    void test.errors.push(withoutSecrets(error, secrets));
  const begin = (test: Circus.TestEntry): Promise<void> =>
    sessions
      .begin({ tags: [], here: () => (failure) => failure })
      .catch((error: unknown) => fail(test, error));
  const end = async (test: Circus.TestEntry): Promise<void> => {
    const endings = await sessions.end({ wasCutShort: false, sawServerError: false });
    const messages = endings.flatMap(({ failures = [] }) => failures).map(messageOf);
    if (messages.length === 0) return;
    fail(test, new Failure(messages.concat(joined(endings, "details") ?? []).join("\n\n")));
  };
  return {
    onEvent(event) {
      if (event.name === "test_started") return begin(event.test);
      return event.name === "test_done" ? end(event.test) : undefined;
    },
    finish: () => undefined,
  };
}
