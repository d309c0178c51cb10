import { escapeControls } from "../output/terminal";

export function print(...paragraphs: string[]): void {
  process.stdout.write(`${escapeControls(paragraphs.join("\n\n"))}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`${escapeControls(text)}\n`);
}
