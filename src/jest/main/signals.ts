// Lets a run stop its services after Ctrl-C. Only a run that needs this listens: a process that
// does cannot be interrupted while a test keeps it busy.
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** How long the running tests may take to end by themselves. */
const PATIENCE_MS = 3000;

interface Stopping {
  /** Asks the tests to end, after which the run stops its services as usual. */
  interrupt(): void;
  /** Stops the services whether or not the tests have ended. */
  force(): Promise<void>;
}

/**
 * Holds back the first signal. Returns the function for when the services have stopped, which then
 * lets that signal end the process. A second signal ends it at once.
 */
export function deferSignals({ interrupt, force }: Stopping): () => void {
  let received: NodeJS.Signals | undefined;
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, onSignal));
  function onSignal(signal: NodeJS.Signals): void {
    received = signal;
    stopListening();
    interrupt();
    setTimeout(() => void force().catch(() => undefined), PATIENCE_MS);
  }
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => {
    stopListening();
    if (received) process.kill(process.pid, received);
  };
}
