import { explainLoadFailure } from "../../errors/load-failure";
import { runnerMissing } from "../../errors/runner-missing";
import { displayPath } from "../../files/paths";
import { suiteOf, type JestSuite } from "./suites";

function stepFilesOf({ workerConfig }: JestSuite): string[] {
  if (!workerConfig) throw runnerMissing("Feature files need");
  return workerConfig.stepFiles;
}

const explain = (error: unknown, file: string): unknown =>
  explainLoadFailure(error, `The step file ${displayPath(file)}`);

/** `load` gives a module's exports. */
export function requireStepFiles(
  sandbox: typeof globalThis,
  load: (file: string) => unknown,
): void {
  const suite = suiteOf(sandbox);
  for (const file of stepFilesOf(suite)) {
    try {
      suite.registry.adopt(load(file));
    } catch (error) {
      throw explain(error, file);
    }
  }
  suite.registry.verify();
}

/** The same, with a loader that may have to wait, as one of real ES modules does. */
export async function importStepFiles(
  sandbox: typeof globalThis,
  load: (file: string) => unknown,
): Promise<void> {
  const suite = suiteOf(sandbox);
  for (const file of stepFilesOf(suite)) {
    try {
      suite.registry.adopt(await load(file));
    } catch (error) {
      throw explain(error, file);
    }
  }
  suite.registry.verify();
}
