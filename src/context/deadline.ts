import { Failure } from "../text/failure";

/** The user's code did not finish in time. It cannot be stopped, so it is left behind. */
export class Timeout extends Failure {}

/** Runs the user's code under the `stepTimeout` option. */
export async function withinStepTimeout(milliseconds: number, what: string, work: () => unknown): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<void>((resolve) => (timer = setTimeout(resolve, milliseconds))).then(() => {
    throw new Timeout(`${what} did not finish within ${milliseconds} ms. The "stepTimeout" option sets this limit.`);
  });
  try {
    await Promise.race([new Promise((resolve) => resolve(work())), expiry]);
  } finally {
    clearTimeout(timer);
  }
}
