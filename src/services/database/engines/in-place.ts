// The option `inPlace`: the lock, the baseline and the recovery after a killed run.
import { Failure } from "../../../errors/failure";
import { lazy } from "../../../util/memoize";
import { OURS, type Engine, type Tracker } from "./engine";
import { asFailure, SchemaChanged } from "./failures";
import type { DatabaseUrl, InPlace } from "./types";

/** `test` between non-letters, or as a word of camel case. */
const TEST_WORD =
  /(?<!\p{L})(test|Test|TEST)(?!\p{L})|(?<=\p{Ll})Test(?!\p{Ll})|(?<!\p{L})[tT]est(?=\p{Lu})/u;

/** After a failure the baseline stays in the database, so none of the user's rows is lost. */
async function restore(tracker: Tracker, url: DatabaseUrl, when: string): Promise<void> {
  try {
    await tracker.reset("baseline");
    await tracker.uninstall();
  } catch (error) {
    const cause =
      error instanceof SchemaChanged
        ? `Its schema has changed: ${error.changes}. Undo that, and the next run restores the rows.`
        : `${asFailure(error).message}\nThe next run tries again.`;
    const state = url.engine === "postgres" ? "behat_api.state" : `${OURS}state`;
    throw new Failure(
      `${url.shown} cannot be restored ${when}. ${cause} To keep the database as it is now, drop the table ${state}.`,
    );
  }
}

export async function takeInPlace(
  engine: Engine,
  url: DatabaseUrl,
  root: string,
): Promise<InPlace> {
  if (!TEST_WORD.test(url.name))
    throw new Failure(
      `The option database.inPlace writes to the database itself, so its name must have "test" as a word of its own, as in "shop_test". It is "${url.name}".`,
    );
  const address = { url: url.url, root };
  const session = await engine.openSession(url, address);
  const { tracker } = session;
  try {
    if (!(await session.tryLock()))
      throw new Failure(
        `Another run is using ${url.shown} in place. Wait for it to end, or use another database.`,
      );
    const recovered = await tracker.hasBaseline();
    if (recovered) await restore(tracker, url, "after an earlier run that did not finish");
    await tracker.takeBaseline().catch(async (error: unknown) => {
      await tracker.uninstall().catch(() => {});
      throw error;
    });
    const close = lazy(() => restore(tracker, url, "after the run").finally(() => session.close()));
    return { address, recovered, close };
  } catch (error) {
    await session.close();
    throw asFailure(error);
  }
}
