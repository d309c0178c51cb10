// Escapes a template's values for a GraphQL document, which has comments and two kinds of string.
import { Failure } from "../errors/failure";
import { printJson } from "../json/print";
import { textOf, type Escaper } from "./value";

const BLOCK = '"""';
type Section = "" | "#" | '"' | typeof BLOCK;

/** Outside a section, what opens one. Inside, what ends it or is an escape. */
const MARKS: Record<Section, RegExp> = {
  "": /"""|["#]/g,
  "#": /[\r\n]/g,
  '"': /\\[^]|["\r\n]/g,
  [BLOCK]: /\\?"""/g,
};

/** The section in which a text ends. */
function sectionAfter(text: string, section: Section): Section {
  for (let from = 0; ;) {
    const marks = MARKS[section];
    marks.lastIndex = from;
    const [mark] = marks.exec(text) ?? [];
    if (mark === undefined) return section;
    from = marks.lastIndex;
    if (!mark.startsWith("\\")) section = section === "" ? (mark as Section) : "";
  }
}

function refuseJoinedQuotes(before: string, after: string): void {
  const [left = ""] = /\\?"{0,2}$/.exec(before.slice(-3)) ?? [];
  const [right = ""] = /^"{0,3}/.exec(after) ?? [];
  if (left === "" || right === "" || !(left + right).includes(BLOCK)) return;
  throw new Failure(
    'A value in a GraphQL block string has a quote or a backslash that would join the quotes beside it. Write an ordinary string, as in "{{ name }}".',
  );
}

export function graphqlEscaper(): Escaper {
  let section: Section = "";
  /** The quotes and backslashes at the end so far, which may be the start of a longer mark. */
  let pending = "";
  /** The end of the value that was just written into a block string. */
  let blockValue: string | undefined;
  let isValueNext = false;
  return {
    escape(value) {
      const text = textOf(value);
      const current = sectionAfter(pending, section);
      if (current === "") return value.form === "node" ? printJson(value.json) : text;
      if (current === '"') return JSON.stringify(text).slice(1, -1);
      if (current === "#") return text.replace(/[\r\n]/g, " ");
      // A block string has this one escape.
      const escaped = text.replaceAll(BLOCK, `\\${BLOCK}`);
      if (!pending.endsWith(BLOCK)) refuseJoinedQuotes(pending, escaped);
      isValueNext = true;
      return escaped;
    },
    advance(written) {
      if (blockValue !== undefined && !isValueNext) refuseJoinedQuotes(blockValue, written);
      blockValue = isValueNext && !written.endsWith(BLOCK) ? written : undefined;
      isValueNext = false;
      const text = pending + written;
      let settled = text.length;
      while (settled > 0 && '"\\'.includes(text.charAt(settled - 1))) settled--;
      section = sectionAfter(text.slice(0, settled), section);
      pending = text.slice(settled);
    },
  };
}
