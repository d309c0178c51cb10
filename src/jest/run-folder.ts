import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { MockAddress } from "../services/mocks/addresses";
import type { ServerAddress } from "../services/server/servers";
import { hashOf } from "./hash";

const FOLDER_VARIABLE = "BEHAT_API_JEST_RUN";

/** What the runner tells the test files of one project. It lies on disk, so it holds no secret. */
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

/** This worker's among things of which there is one for all, or one for each worker. */
export function ofThisWorker<Item>(items: Item[]): Item | undefined {
  return items[(Number(process.env.JEST_WORKER_ID ?? 1) - 1) % items.length];
}

export type NoteKind = "messages" | "focused";

/** One project's part of a temporary folder, through which the runner and the workers talk. */
export class RunFolder {
  private constructor(private readonly directory: string) {}

  /** Makes the folder of a new run, and returns the way to remove it. */
  static open(): () => void {
    const directory = fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-"));
    process.env[FOLDER_VARIABLE] = directory;
    return () => fs.rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  }

  static of(project: string): RunFolder {
    return new RunFolder(path.join(process.env[FOLDER_VARIABLE] ?? "", hashOf(project)));
  }

  static create(project: string): RunFolder {
    const folder = RunFolder.of(project);
    fs.mkdirSync(folder.shared, { recursive: true });
    return folder;
  }

  file(name: string): string {
    return path.join(this.directory, name);
  }

  /** For the rest of the engine to use as it likes. */
  get shared(): string {
    return this.file("shared");
  }

  writeWorkerConfig(workerConfig: WorkerConfig): void {
    fs.writeFileSync(this.file("config"), JSON.stringify(workerConfig));
  }

  workerConfig(): WorkerConfig {
    return JSON.parse(fs.readFileSync(this.file("config"), "utf8")) as WorkerConfig;
  }

  /** Each note is a file of its own, so that workers never write to the same one. */
  note(kind: NoteKind, value: unknown): void {
    const name = randomUUID();
    fs.writeFileSync(this.file(name), JSON.stringify(value));
    // A run that bails out reads the notes while workers are still writing.
    fs.renameSync(this.file(name), this.file(`${kind}.${name}`));
  }

  notes<Value>(kind: NoteKind): Value[] {
    return fs
      .readdirSync(this.directory)
      .filter((name) => name.startsWith(`${kind}.`))
      .map((name) => JSON.parse(fs.readFileSync(this.file(name), "utf8")) as Value);
  }

  /** True for the first caller with this key, in whichever process, until the run has ended. */
  claim(key: string): boolean {
    if (this.isClaimed(key)) return false;
    try {
      fs.writeFileSync(this.claimFile(key), "", { flag: "wx" });
      return true;
    } catch (error) {
      if (["EEXIST", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
      throw error;
    }
  }

  isClaimed(key: string): boolean {
    return fs.existsSync(this.claimFile(key));
  }

  private claimFile(key: string): string {
    return this.file(`claim.${hashOf(key)}`);
  }
}
