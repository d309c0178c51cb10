import { namedMembers } from "./character-sets";
import type { Scanner } from "./scanner";

const BEFORE_LAST_NEWLINE = "(?=\\n?$)";

function dollarSource(flags: ReadonlySet<string>): string {
  if (flags.has("m")) return "(?=\\n|$)";
  return flags.has("D") ? "$" : BEFORE_LAST_NEWLINE;
}

/** Reads an anchor, if there is one here. */
export function readAnchor(scanner: Scanner, flags: ReadonlySet<string>): string | undefined {
  const anchor = scanner.take(/[$^]|\\[AGzZbBK]/y)?.[0];
  if (!anchor) return undefined;
  const word = `[${namedMembers("w", flags.has("u"))}]`;
  return {
    "^": flags.has("m") ? "(?:^|(?<=\\n)(?!$))" : "^",
    $: dollarSource(flags),
    "\\A": "^",
    "\\G": "^",
    "\\z": "$",
    "\\Z": BEFORE_LAST_NEWLINE,
    "\\b": `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`,
    "\\B": `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))`,
    "\\K": "",
  }[anchor];
}
