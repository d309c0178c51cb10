// The `testRunner` that the runner gives to feature files. It wraps the user's own.
import type { JestEnvironment } from "@jest/environment";
import type { TestFileEvent, TestResult } from "@jest/test-result";
import type { Config } from "@jest/types";
import type Runtime from "jest-runtime";
import { RunFolder } from "../../run/folder";
import { lazy } from "../../util/memoize";
import { noteConfigured, withoutSecrets } from "../hiding";
import { readProjectTag, type GlobalConfig } from "../protocol";
import { addFailure, toSerializable } from "../results";
import { isFeature } from "../test-files";
import { readWorkerConfig } from "../worker-config";
import { Host } from "./host";
import { plainTestSessions, setServiceVariables } from "./services";
import type { Framework } from "./shared-circus";
import { suiteOf, type JestSuite } from "./suites";
import { closeCircusStorage, collectOldSandboxes } from "./upkeep";

const sharedSandbox = lazy(() => require("./shared-sandbox") as typeof import("./shared-sandbox"));

function frameworkFor(host: Host, testRunner: string): Framework {
  const exported = require(testRunner) as { default?: unknown };
  const run = (exported.default ?? exported) as (...args: unknown[]) => Promise<TestResult>;
  const { globalConfig, config, environment, runtime } = host;
  // News of each test takes about a twentieth of a quick scenario's time.
  const { reportsEachTest } = globalConfig.behatApi;
  return (file, send) =>
    run(globalConfig, config, environment, runtime, file, reportsEachTest ? send : undefined);
}

function hidden(error: unknown, { secrets, settings }: JestSuite): unknown {
  return withoutSecrets(error, noteConfigured(secrets, settings));
}

function prepareServices(host: Host, path: string): void {
  // A set-up file may have put the real services' addresses in their place.
  setServiceVariables(host.global);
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
  const framework = frameworkFor(host, testRunner);
  if (isFeature(path) && queue.length > 0)
    return sharedSandbox().runQueue(host, framework, { project, sandbox: path, send });
  const result = await framework(path, send);
  host.observer?.finish();
  const { visitApi } = host.globalConfig.behatApi;
  if (visitApi) {
    const suite = suiteOf(host.global);
    await suite.startApi();
    await visitApi(suite.baseUri());
  }
  return result;
}

/** The services outlive every hook of the user's, as an `afterAll` may still send requests. */
async function runAndClose(host: Host, path: string, send?: TestFileEvent): Promise<TestResult> {
  const close = (): Promise<void> => suiteOf(host.global).services.close();
  const result = await runTests(host, path, send).catch(async (error: unknown) => {
    await close().catch(() => undefined);
    throw hidden(error, suiteOf(host.global));
  });
  await close().catch((error: unknown) =>
    addFailure(result, toSerializable(hidden(error, suiteOf(host.global))), host.config),
  );
  return result;
}

export default async function testRunner(
  globalConfig: GlobalConfig,
  config: Config.ProjectConfig,
  environment: JestEnvironment,
  runtime: Runtime,
  path: string,
  send?: TestFileEvent,
): Promise<TestResult> {
  const host = (Host.current = new Host(globalConfig, config, environment, runtime));
  if (isFeature(path)) collectOldSandboxes();
  try {
    return await runAndClose(host, path, send);
  } finally {
    Host.current = undefined;
    if (isFeature(path) && host.circus) closeCircusStorage(host.circus.jest.expect);
  }
}
