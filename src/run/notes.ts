// What the workers of a run note for its end. Each appends to files of its own in the run's folder.
import fs from "node:fs";
import { threadId } from "node:worker_threads";
import type { Run } from "./folder";

/** The notes of one kind. */
export class RunNotes<Note> {
  private told = { directory: "", lines: new Set<string>() };

  constructor(private readonly kind: string) {}

  add({ folder }: Pick<Run, "folder">, note: Note): void {
    if (!folder) return;
    const file = folder.file(`${this.kind}.${process.pid}-${threadId}.ndjson`);
    try {
      fs.appendFileSync(file, `${JSON.stringify(note)}\n`);
    } catch (error) {
      // A run that bails out removes the folder while its workers are still busy.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
  }

  /** For a note that says no more by being repeated. */
  addOnce(run: Pick<Run, "folder">, note: Note): void {
    const directory = run.folder?.directory ?? "";
    if (this.told.directory !== directory) this.told = { directory, lines: new Set() };
    const line = JSON.stringify(note);
    if (!this.told.lines.has(line)) this.add(run, note);
    this.told.lines.add(line);
  }

  all({ folder }: Pick<Run, "folder">): Note[] {
    if (!folder) return [];
    return fs
      .readdirSync(folder.directory)
      .filter((name) => name.startsWith(`${this.kind}.`))
      .map((name) => fs.readFileSync(folder.file(name)))
      .flatMap(completeLines)
      .map((line) => JSON.parse(line) as Note);
  }
}

/**
 * What follows the last line break is still being written. The file may be too long for one
 * string, as a worker's report messages can be.
 */
function completeLines(bytes: Buffer): string[] {
  const lines: string[] = [];
  for (let start = 0, end; (end = bytes.indexOf("\n", start)) >= 0; start = end + 1)
    lines.push(bytes.toString("utf8", start, end));
  return lines;
}
