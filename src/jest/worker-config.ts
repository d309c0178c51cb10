// What the runner tells the test files of one project, and what they note for it.
import fs from "node:fs";
import type { Envelope } from "@cucumber/messages";
import type { RunFolder } from "../run/folder";
import { RunNotes } from "../run/notes";
import type { MockAddress } from "../services/mocks/addresses";
import type { ServerAddress } from "../services/server/servers";

/** It lies on disk, so it holds no secret. */
export interface WorkerConfig {
  rootDir: string;
  stepFiles: string[];
  /** Those that the runner started: one, or one for each worker. */
  servers: ServerAddress[];
  /** For each API likewise, where it finds its mocks. */
  mocks: MockAddress[][];
  /** The user's own test framework, which ours wraps. */
  testRunner: string;
  /** The feature files that shared sandboxes take in turn. Empty if each file has its own. */
  queue: string[];
}

/** Picks this worker's entry from a list that has one entry per worker, or a single shared one. */
export function ofThisWorker<Item>(items: Item[]): Item | undefined {
  return items[(Number(process.env.JEST_WORKER_ID ?? 1) - 1) % items.length];
}

export function writeWorkerConfig(folder: RunFolder, workerConfig: WorkerConfig): void {
  fs.writeFileSync(folder.file("config"), JSON.stringify(workerConfig));
}

export function readWorkerConfig(folder: RunFolder): WorkerConfig {
  return JSON.parse(fs.readFileSync(folder.file("config"), "utf8")) as WorkerConfig;
}

/** The report messages of each feature file. */
export const messageNotes = new RunNotes<{ file: string; envelopes: Envelope[] }>("messages");

/** There is one if `@only` has left scenarios out. */
export const focusNotes = new RunNotes<true>("focused");
