import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Options } from "../options/types";
import type { ServerAddress } from "../services/server/servers";
import { hashOf } from "./hash";

/**
 * The Jest global that tells a test file its project. It must not vary between runs: transformers
 * hash the config.
 */
export const PROJECT_GLOBAL = "__behatApiJestProject";
const FOLDER_VARIABLE = "BEHAT_API_JEST_RUN";

/** What the runner tells the test files of one project. */
export interface WorkerConfig {
  options: Options;
  rootDir: string;
  stepFiles: string[];
  /** Those that the runner started: one, or one for each worker. */
  servers: ServerAddress[];
  testNamePattern?: string;
  /** The arguments that a rerun needs to find the same config. */
  configArguments: string[];
}

export type NoteKind = "exercised" | "messages" | "focused";

/** A temporary folder, through which the runner and the workers of one run talk. */
export class RunFolder {
  private constructor(readonly directory: string) {}

  static create(): RunFolder {
    const folder = new RunFolder(fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-")));
    process.env[FOLDER_VARIABLE] = folder.directory;
    return folder;
  }

  static current(): RunFolder {
    return new RunFolder(process.env[FOLDER_VARIABLE] ?? "");
  }

  file(name: string): string {
    return path.join(this.directory, name);
  }

  /** The part of the folder that belongs to one project. */
  sharedFolder(project: string): string {
    return this.projectFile(project, "shared");
  }

  private projectFile(project: string, kind: string): string {
    return this.file(`${encodeURIComponent(project)}.${kind}`);
  }

  writeWorkerConfig(project: string, workerConfig: WorkerConfig): void {
    fs.writeFileSync(this.projectFile(project, "workerConfig"), JSON.stringify(workerConfig));
  }

  workerConfig(project: string): WorkerConfig {
    return JSON.parse(
      fs.readFileSync(this.projectFile(project, "workerConfig"), "utf8"),
    ) as WorkerConfig;
  }

  /** Each note is a file of its own, so that workers never write to the same one. */
  note(project: string, kind: NoteKind, value: unknown): void {
    const unfinished = this.file(randomUUID());
    fs.writeFileSync(unfinished, JSON.stringify(value));
    // A run that bails out reads the notes while workers are still writing.
    fs.renameSync(unfinished, `${this.projectFile(project, kind)}.${path.basename(unfinished)}`);
  }

  notes<Value>(project: string, kind: NoteKind): Value[] {
    const prefix = `${path.basename(this.projectFile(project, kind))}.`;
    const texts = fs
      .readdirSync(this.directory)
      .filter((name) => name.startsWith(prefix))
      .map((name) => fs.readFileSync(this.file(name), "utf8"));
    return texts.map((text) => JSON.parse(text) as Value);
  }

  /** True for the first caller with this key, in whichever process. */
  claim(key: string): boolean {
    try {
      fs.writeFileSync(this.file(`claim-${hashOf(key)}`), "", { flag: "wx" });
      return true;
    } catch {
      return false;
    }
  }

  remove(): void {
    fs.rmSync(this.directory, { recursive: true, force: true, maxRetries: 3 });
  }
}
