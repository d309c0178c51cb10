import { standaloneApi } from "../../client/api";
import type { FileContext } from "../../context/types";
import type { Hook } from "../../dsl/registry";
import { Failure } from "../../errors/failure";
import { withinStepTimeout } from "../../runtime/deadline";
import type { Problem } from "../../runtime/outcome";
import { refuseSignal } from "../../runtime/user-code";
import type { JestSuite } from "./suites";

const APP_FAILED = "the app failed";

/** Only one file of a run fails with the app's own error, and no later one tries again. */
export async function startApi({ startApi: start, services, folder }: JestSuite): Promise<void> {
  if (!services.api?.start) return;
  const again = (): Failure =>
    new Failure("The app did not start. Its error is in the failure of another feature file.");
  if (folder?.isClaimed(APP_FAILED)) throw again();
  await start().catch((error: unknown) => {
    throw folder?.claim(APP_FAILED) ? error : again();
  });
}

async function runHook(
  { run, definedAt }: Hook<FileContext>,
  stage: Problem["stage"],
  suite: JestSuite,
): Promise<Problem[]> {
  try {
    await withinStepTimeout(suite.settings.stepTimeout, "The hook", async () => {
      refuseSignal(
        await run({
          ...suite.services.context,
          api: standaloneApi(suite, {}),
          app: suite.services.api?.app,
        }),
        "The hook",
      );
      suite.throwDeferredFailure();
    });
    return [];
  } catch (error) {
    return [{ error, stage, definedAt: definedAt(), earlier: [] }];
  }
}

/** The first that fails stops the rest. */
export async function runBeforeAll(suite: JestSuite): Promise<Problem[]> {
  try {
    await suite.services.beginFile();
    if (suite.registry.beforeAll.length > 0) await suite.services.beforeFileHook();
  } catch (error) {
    return [{ error, earlier: [] }];
  }
  for (const hook of suite.registry.beforeAll) {
    const problems = await runHook(hook, "A BeforeAll hook", suite);
    if (problems.length > 0) return problems;
  }
  return [];
}

/** Latest first. One that fails does not stop the rest. */
export async function runAfterAll(suite: JestSuite): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const hook of suite.registry.afterAll.toReversed())
    problems.push(...(await runHook(hook, "An AfterAll hook", suite)));
  return problems;
}
