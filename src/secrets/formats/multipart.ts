import { endOf, matchFrom, nextIndex, trimmed } from "../spans";
import type { Format } from "./format";

const DISPOSITION = /form-data; ?name="?([^";\r\n]{1,100})/gi;
const BLANK_LINE = /\n[ \t]*\r?\n/g;
const BOUNDARY = /\n[ \t]*--(?!---(?:BEGIN|END) )/g;

/** The parts of a multipart body that was written out or echoed. */
export const parts: Format = function* (text, names) {
  for (let match = matchFrom(text, DISPOSITION, 0); match;) {
    const name = match[1] as string;
    let end = endOf(match);
    if (names.has(name)) {
      const start = nextIndex(text, BLANK_LINE, end);
      end = nextIndex(text, BOUNDARY, start);
      // Without a boundary, the rest may be the rest of a message.
      yield { ...trimmed(text, start, end), name, isGuess: end === text.length };
    }
    match = matchFrom(text, DISPOSITION, end);
  }
};
