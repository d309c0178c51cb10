import type { Secrets } from "../secrets/secrets";
import { unicodeEscape } from "../text/escapes";

const COLOUR = /\x1b\[[\d;]*m/g;
/** Control characters but tab and line feed, and those that reorder or break a line. */
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g;

export function escapeControls(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(UNSAFE, unicodeEscape);
}

/** Jest's own messages colour the differing part of a value, which would split a secret in two. */
export const withoutColour = (text: string): string => text.replace(COLOUR, "");

/** Jest would take such a line for the start of the stack, and print the file that it names. */
const defuseStackLines = (text: string): string =>
  text.replace(/^([ \t]*)(?=at\s.*:\d*:\d*)/gm, "$1· ");

/** A text that is fit to print: without secrets, and unable to steer the terminal. */
export function forDisplay(text: string, secrets: Secrets): string {
  return defuseStackLines(escapeControls(secrets.hide(withoutColour(text))));
}
