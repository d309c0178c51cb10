import { FinalFailure } from "../errors/final-failure";
import { setLimit } from "../util/timeouts";

/**
 * Runs the user's code under the `stepTimeout` option. Code that overruns it cannot be stopped, and
 * is left behind.
 */
export async function withinStepTimeout<Result>(
  milliseconds: number,
  what: string,
  work: () => Result,
): Promise<Awaited<Result>> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<void>((resolve) => (timer = setLimit(resolve, milliseconds))).then(
    () => {
      throw new FinalFailure(
        `${what} did not finish within ${milliseconds} ms. The "stepTimeout" option sets this limit.`,
      );
    },
  );
  try {
    return await Promise.race([new Promise<Result>((resolve) => resolve(work())), expiry]);
  } finally {
    clearTimeout(timer);
  }
}
