import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Settings } from "../options/settings";
import { hashOf } from "../util/hash";

const FOLDER_VARIABLE = "BEHAT_API_JEST_RUN";

/** One project in one run, as the main process and the workers alike see it. */
export interface Run {
  readonly settings: Settings;
  /** Missing where the preset's runner is not in use. */
  readonly folder?: RunFolder;
  /** Where the API is. One that runs inside the sandbox must have started. */
  baseUri(): string;
}

/** One project's part of a temporary folder, through which the runner and the workers talk. */
export class RunFolder {
  constructor(readonly directory: string) {}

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
    fs.mkdirSync(folder.directory, { recursive: true });
    return folder;
  }

  file(name: string): string {
    return path.join(this.directory, name);
  }

  /**
   * True for the first caller with this key, in whichever process, until the run has ended.
   * `content` goes into the key's `claimFile`.
   */
  claim(key: string, content = ""): boolean {
    if (this.isClaimed(key)) return false;
    try {
      fs.writeFileSync(this.claimFile(key), content, { flag: "wx" });
      return true;
    } catch (error) {
      if (["EEXIST", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
      throw error;
    }
  }

  isClaimed(key: string): boolean {
    return fs.existsSync(this.claimFile(key));
  }

  claimFile(key: string): string {
    return this.file(`claim.${hashOf(key)}`);
  }
}
