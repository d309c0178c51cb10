import { memoize } from "../../util/memoize";
import type { SecretNames } from "../names";
import { endOf, matchFrom, nextIndex, trimmed, type Span } from "../spans";
import { isSecretLabel, LABEL_KEY, VALUE_KEY, type Format, type NamedValue } from "./format";

const TAG = /<!\[CDATA\[|<(\/?)([\w:.-]{1,100})(?=[\s/>])([^<>]*)>/g;
const CDATA_END = /\]\]>/g;
const LABEL_ATTRIBUTE = /\s(?:name|key)=["']([^"'\s]{1,100})["']/;

const localName = (tag: string): string => tag.slice(tag.indexOf(":") + 1);

class ElementSearch {
  readonly found: NamedValue[] = [];
  /**
   * The text inside open secret elements. It counts once they close: `<password>` alone is the
   * placeholder of an outline.
   */
  private readonly pending: Span[] = [];
  /** For each tag, its open secret elements, and where their text starts in `pending`. */
  private readonly open = new Map<string, { name: string; from: number }[]>();
  private openCount = 0;
  /** The secret's name that the last tag gave to what comes next. */
  private label?: { name: string; ofTag?: string };
  /** Where the text of the element that was opened last starts in `pending`. */
  private latestFrom = 0;

  constructor(
    private readonly text: string,
    private readonly names: SecretNames,
  ) {}

  /** Takes a tag and the text since `from`. Returns the place from which to go on. */
  visit(match: RegExpExecArray, from: number): number {
    const [, slash, tag, attributes = ""] = match;
    const content = trimmed(this.text, from, match.index);
    this.collect(content);
    if (tag === undefined) return this.readCdata(endOf(match));
    if (slash) this.close(tag, content);
    else if (!attributes.endsWith("/")) this.enter(tag, attributes);
    return endOf(match);
  }

  private collect(span: Span): void {
    if (span.start < span.end && (this.openCount > 0 || this.label?.ofTag)) this.pending.push(span);
  }

  /** Outside a secret element, it may hold a document of its own. */
  private readCdata(start: number): number {
    if (this.openCount === 0 && !this.label?.ofTag) return start;
    const end = nextIndex(this.text, CDATA_END, start);
    this.collect(trimmed(this.text, start, end));
    return Math.min(end + "]]>".length, this.text.length);
  }

  private enter(tag: string, attributes: string): void {
    const labelled = VALUE_KEY.test(localName(tag)) ? this.label?.name : undefined;
    const name = this.names.has(localName(tag)) ? localName(tag) : labelled;
    if (name !== undefined) {
      memoize(this.open, tag, () => []).push({ name, from: this.pending.length });
      this.openCount++;
    }
    const label = LABEL_ATTRIBUTE.exec(attributes)?.[1] ?? "";
    this.label = isSecretLabel(label, this.names) ? { name: label, ofTag: tag } : undefined;
    this.latestFrom = this.pending.length;
  }

  private close(tag: string, content: Span): void {
    const element = this.open.get(tag)?.pop();
    if (element) {
      this.openCount--;
      this.keep(element.name, element.from);
    } else if (this.label?.ofTag === tag) this.keep(this.label.name, this.latestFrom);
    const label = LABEL_KEY.test(localName(tag)) ? this.text.slice(content.start, content.end) : "";
    this.label = isSecretLabel(label, this.names) ? { name: label } : undefined;
  }

  private keep(name: string, from: number): void {
    for (const span of this.pending.splice(from)) this.found.push({ ...span, name });
  }
}

/**
 * The text of XML and HTML elements: `<w:Password Type="…">`, `<entry name="password">`, and the
 * `<value>` after `<name>password</name>`.
 */
export const elements: Format = (text, names) => {
  const search = new ElementSearch(text, names);
  let position = 0;
  for (let match = matchFrom(text, TAG, 0); match; match = matchFrom(text, TAG, position))
    position = search.visit(match, position);
  return search.found;
};
