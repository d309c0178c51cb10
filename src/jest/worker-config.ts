// What the runner tells the test files of one project, and what they note for it.
import type { Envelope } from "@cucumber/messages";
import type { RunFolder } from "../run/folder";
import { RunNotes } from "../run/notes";
import { readSealed, writeSealed } from "../run/sealed";
import { noServices, type WorkerServices } from "../services/start";

export interface WorkerConfig {
  rootDir: string;
  stepFiles: string[];
  stepFeatures: string[];
  /** One entry for each worker. */
  services: WorkerServices[];
  /** The user's own test framework, which ours wraps. */
  testRunner: string;
  /** The feature files that shared sandboxes take in turn. Empty if each file has its own. */
  queue: string[];
}

export function servicesOfThisWorker({ services }: WorkerConfig): WorkerServices {
  return services[(Number(process.env.JEST_WORKER_ID ?? 1) - 1) % services.length] ?? noServices();
}

export function writeWorkerConfig(folder: RunFolder, workerConfig: WorkerConfig): void {
  writeSealed(folder.file("config"), workerConfig);
}

export const readWorkerConfig = (folder: RunFolder): WorkerConfig =>
  readSealed(folder.file("config"));

/** The report messages of each feature file. */
export const messageNotes = new RunNotes<{ file: string; envelopes: Envelope[] }>("messages");

/** There is one if `@only` has left scenarios out. */
export const focusNotes = new RunNotes<true>("focused");

/** Why the installed Jest cannot run several feature files in one sandbox. */
export const unshareableNotes = new RunNotes<string>("unshareable");
