// The `testRunner` that the runner gives to feature files. It wraps the user's own.
import type { TestFileEvent, TestResult } from "@jest/test-result";
import { RunFolder } from "../../run/folder";
import { lazy } from "../../util/memoize";
import { noteConfigured, withoutSecrets } from "../hiding";
import { Host, type RunnerArguments } from "../internals/host";
import { addFailure, toSerializable } from "../internals/results";
import { restoreProcessVariables } from "../process-variables";
import { readProjectTag } from "../protocol";
import { isFeature } from "../test-files";
import { readWorkerConfig } from "../worker-config";
import { collectOldSandboxes } from "./sandbox-memory";
import { plainTestSessions, releaseServiceVariables } from "./services";
import { suiteOf, type JestSuite } from "./suites";

const sharedSandbox = lazy(() => require("./shared-sandbox") as typeof import("./shared-sandbox"));

function hidden(error: unknown, { secrets, settings }: JestSuite): unknown {
  return withoutSecrets(error, noteConfigured(secrets, settings));
}

function prepareServices(host: Host, path: string): void {
  releaseServiceVariables(host.global);
  host.beforeTests = () => {
    const suite = suiteOf(host.global);
    if (!isFeature(path)) host.observer = plainTestSessions(suite);
    return suite.services.start();
  };
}

async function runTests(host: Host, path: string, send?: TestFileEvent): Promise<TestResult> {
  const project = readProjectTag(host.config.globals)?.id ?? "";
  const { testRunner, queue } = readWorkerConfig(RunFolder.of(project));
  prepareServices(host, path);
  if (isFeature(path) && queue.length > 0)
    return sharedSandbox().runQueue(host, { project, sandbox: path, send });
  const result = await host.framework(testRunner)(path, send);
  host.observer?.finish?.(result);
  // Those of a plain test are for Jest to judge.
  if (!isFeature(path)) host.uncaught.take();
  const { visitApi } = host.globalConfig.behatApi;
  if (visitApi) {
    const suite = suiteOf(host.global);
    await suite.startApi();
    await visitApi(suite.baseUri());
  }
  return result;
}

/** Gives what has gone wrong since Jest's last event. */
async function close(host: Host): Promise<unknown[]> {
  const errors: unknown[] = [];
  const closing = async (): Promise<void> => suiteOf(host.global).services.close();
  await host.uncaught.catchDuring(closing).catch((error: unknown) => errors.push(error));
  return [...errors, ...host.uncaught.take()];
}

/** The services outlive every hook of the user's, as an `afterAll` may still send requests. */
async function runAndClose(host: Host, path: string, send?: TestFileEvent): Promise<TestResult> {
  const result = await runTests(host, path, send).catch(async (error: unknown) => {
    await close(host);
    throw hidden(error, suiteOf(host.global));
  });
  for (const error of await close(host))
    addFailure(result, toSerializable(hidden(error, suiteOf(host.global))), host.config);
  return result;
}

export default async function testRunner(
  ...[globalConfig, config, environment, runtime, path, send]: RunnerArguments
): Promise<TestResult> {
  const host = (Host.current = new Host(globalConfig, config, environment, runtime));
  if (isFeature(path)) collectOldSandboxes();
  try {
    return await runAndClose(host, path, send);
  } finally {
    Host.current = undefined;
    restoreProcessVariables();
    host.close({ isFeature: isFeature(path) });
  }
}
