// What the workers of a run note for its end. Each appends to files of its own in a shared folder.
import fs from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import type { Settings } from "../options/settings";

/** One project in one run, as the main process and the workers alike see it. */
export interface Run {
  settings: Settings;
  /** Missing where the preset's runner is not in use. */
  sharedFolder?: string;
}

/** The notes of one kind. */
export class RunNotes<Note> {
  private told = { folder: "", lines: new Set<string>() };

  constructor(private readonly kind: string) {}

  add({ sharedFolder }: Run, note: Note): void {
    if (!sharedFolder) return;
    const file = path.join(sharedFolder, `${this.kind}.${process.pid}-${threadId}.ndjson`);
    try {
      fs.appendFileSync(file, `${JSON.stringify(note)}\n`);
    } catch (error) {
      // A run that bails out removes the folder while its workers are still busy.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
  }

  /** For a note that says no more by being repeated. */
  addOnce(run: Run, note: Note): void {
    const folder = run.sharedFolder ?? "";
    if (this.told.folder !== folder) this.told = { folder, lines: new Set() };
    const line = JSON.stringify(note);
    if (!this.told.lines.has(line)) this.add(run, note);
    this.told.lines.add(line);
  }

  all({ sharedFolder }: Run): Note[] {
    if (!sharedFolder) return [];
    return (
      fs
        .readdirSync(sharedFolder)
        .filter((name) => name.startsWith(`${this.kind}.`))
        .map((name) => fs.readFileSync(path.join(sharedFolder, name), "utf8"))
        // What follows the last line break is empty, or still being written.
        .flatMap((text) => text.split("\n").slice(0, -1))
        .map((line) => JSON.parse(line) as Note)
    );
  }
}

/** Creates a file. False if it is there, so that only one of several workers succeeds. */
export function claimFile(file: string, content = ""): boolean {
  try {
    fs.writeFileSync(file, content, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}
