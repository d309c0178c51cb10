import { AsyncLocalStorage } from "node:async_hooks";

let previous: AsyncLocalStorage<unknown> | undefined;
const { prototype } = AsyncLocalStorage;
const { run } = prototype;

/**
 * jest-circus 30 opens an AsyncLocalStorage for each test file and never closes it. Before Node 24,
 * every promise then pays for all the files that the worker has run, so a run's time grows with the
 * square of its files. The storage is private, so it is caught at its first use, and closed when
 * the next file starts. Returns the way to stop watching.
 */
export function closePreviousStorage(): () => void {
  previous?.disable();
  const stopWatching = (): void => void (prototype.run = run);
  prototype.run = function (this: AsyncLocalStorage<unknown>, ...args: Parameters<typeof run>) {
    if (isCalledByCircus()) keep(this);
    return run.apply(this, args);
  } as typeof run;
  const keep = (storage: AsyncLocalStorage<unknown>): void => {
    previous = storage;
    stopWatching();
  };
  return stopWatching;
}

function isCalledByCircus(): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  // Jest's own formatter would read the source maps of every frame.
  Object.assign(Error, {
    stackTraceLimit: 3,
    prepareStackTrace: (_: Error, frames: NodeJS.CallSite[]) => frames[2]?.getFileName(),
  });
  const caller = String(new Error().stack);
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return caller.includes("jest-circus");
}
