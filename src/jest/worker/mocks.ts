import type { Circus } from "@jest/types";
import { RunFolder } from "../../run/folder";
import { mockEnvironment } from "../../services/mocks/addresses";
import { withoutSecrets } from "../hiding";
import { readProjectTag } from "../protocol";
import { ofThisWorker, readWorkerConfig } from "../worker-config";
import type { FileObserver } from "./host";
import type { JestSuite } from "./suites";

/** Tells the code in a sandbox where its mocks are. */
export function setMockVariables(sandbox: typeof globalThis): void {
  const { mocks } = readWorkerConfig(RunFolder.of(readProjectTag(sandbox)?.id ?? ""));
  Object.assign(sandbox.process.env, mockEnvironment(ofThisWorker(mocks) ?? []));
}

/** Gives each plain test its own answers and calls, from its first hook to its last. */
export function mockSessions({ mocks, secrets }: JestSuite): FileObserver {
  const verify = async (test: Circus.TestEntry): Promise<void> => {
    try {
      (await mocks?.end())?.verify();
    } catch (error) {
      test.errors.push(withoutSecrets(error, secrets));
    }
  };
  return {
    onEvent(event) {
      if (event.name === "test_started") mocks?.begin();
      return event.name === "test_done" ? verify(event.test) : undefined;
    },
    finish: () => undefined,
  };
}
