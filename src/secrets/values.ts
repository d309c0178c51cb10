import { layersOf } from "./escapes";
import type { SecretNames } from "./names";
import type { OrdinaryWords } from "./ordinary-words";
import { trimmed, type Span } from "./spans";

/** From this length a secret is hidden wherever it stands. */
const LONG = 8;
/**
 * Below this length it is too common to search for, and is hidden only as a whole cell or quoted
 * beside a secret name.
 */
const SHORT = 4;
/** A longer secret is searched for in pieces, which bounds the work at each place in a text. */
const PIECE = 64;

/** What is left of a secret when a message cuts it off, perhaps in the middle of an escape. */
const CUT_OFF = /^[^]{0,7}?(?:[\\%&][\w#%]{0,11})?(?=…)/;
const BEFORE_VERY_SHORT = /["']|Bearer |(?:password|secret|token):? /g;

const isWordCharacter = (character = ""): boolean => /[\p{L}\p{N}]/u.test(character);

/** What a value may stand for, and what may become of it other than by escaping. */
function spellingsOf(secret: string): Set<string> {
  // A form writes a space as a plus, and YAML and CSV double a quote.
  const readings = new Set([
    secret,
    secret.replaceAll("+", " "),
    secret.replace(/(["'])\1/g, "$1"),
  ]);
  const spellings = new Set<string>();
  for (const { text } of [...readings].flatMap(layersOf)) {
    const bytes = Buffer.from(text);
    // A server that echoes a header may have read it as Latin-1.
    spellings.add(text).add(text.replaceAll(" ", "+")).add(bytes.toString("latin1"));
    if (text.length >= LONG) spellings.add(bytes.toString("base64").replace(/==?$/, ""));
    // Messages indent lines, and change their endings.
    for (const line of text.split("\n"))
      if (line.trim().length >= SHORT) spellings.add(line.trim());
  }
  return spellings;
}

/** Known secret values, and the search for them. Its cost does not grow with their number. */
export class SecretValues {
  private readonly known = new Set<string>();
  /** Most runs show nothing, so the index is built on the first search. */
  private readonly unindexed: string[] = [];
  private readonly veryShort = new Set<string>();
  private readonly short = new Set<string>();
  private readonly pieces = new Set<string>();
  /** The first 8, 16, 24 … characters of each piece. */
  private readonly beginnings = new Set<string>();

  constructor(private readonly names: SecretNames) {}

  addAll(other: SecretValues): this {
    for (const secret of other.known) this.add(secret);
    return this;
  }

  add(secret: string): void {
    if (secret.trim() === "" || this.known.has(secret)) return;
    this.known.add(secret);
    this.unindexed.push(secret);
  }

  /** Where known secrets stand, however they are escaped. Ordinary `words` count only as such. */
  findIn(text: string, words?: OrdinaryWords): Span[] {
    for (const secret of this.unindexed.splice(0))
      for (const spelling of spellingsOf(secret)) this.index(spelling);
    if (this.known.size === 0) return [];
    if (this.veryShort.has(text)) return [{ start: 0, end: text.length }];
    return layersOf(text).flatMap((layer) => {
      const counts = (span: Span): boolean => {
        const found = layer.text.slice(span.start, span.end);
        return !words?.has(found) || !this.has(found) || words.standsAsSecret(layer.text, span);
      };
      const spans = [...this.findAnywhere(layer.text)].filter(counts);
      return [...spans, ...this.findVeryShort(layer.text)].map(layer.inSource);
    });
  }

  has(secret: string): boolean {
    return this.known.has(secret);
  }

  private index(spelling: string): void {
    if (spelling.length < LONG) {
      if (spelling.trim()) (spelling.length < SHORT ? this.veryShort : this.short).add(spelling);
      return;
    }
    for (let start = 0; start < spelling.length; start += PIECE) {
      // The last piece overlaps the one before it, so that it is no shorter.
      const end = Math.min(start + PIECE, spelling.length);
      const piece = spelling.slice(Math.max(0, end - PIECE), end);
      if (piece.trim() === "") continue;
      this.pieces.add(piece);
      for (let length = LONG; length <= piece.length; length += LONG)
        this.beginnings.add(piece.slice(0, length));
    }
  }

  private *findAnywhere(text: string): Generator<Span> {
    // Secrets may overlap, so the search goes on inside one that was found.
    for (let start = 0; start < text.length; start++) {
      const length = this.pieceLengthAt(text, start) || this.wordLengthAt(text, start);
      if (length > 0) yield { start, end: start + length };
    }
  }

  private pieceLengthAt(text: string, start: number): number {
    const first = (length: number): string => text.slice(start, start + length);
    let shared = 0;
    while (shared < PIECE && this.beginsAt(text, start, shared + LONG)) shared += LONG;
    if (shared === 0) return 0;
    let length = Math.min(shared + LONG - 1, text.length - start);
    while (length >= LONG && !this.pieces.has(first(length))) length--;
    if (length >= shared && length < PIECE) return length;
    const rest = CUT_OFF.exec(text.slice(start + shared, start + shared + 20));
    if (rest) return shared + rest[0].length;
    return length >= LONG ? length : 0;
  }

  private beginsAt(text: string, start: number, length: number): boolean {
    return start + length <= text.length && this.beginnings.has(text.slice(start, start + length));
  }

  private wordLengthAt(text: string, start: number): number {
    if (this.short.size === 0 || isWordCharacter(text[start - 1])) return 0;
    for (let length = Math.min(LONG - 1, text.length - start); length >= SHORT; length--) {
      const end = start + length;
      if (this.short.has(text.slice(start, end)) && !isWordCharacter(text[end])) return length;
    }
    return 0;
  }

  private *findVeryShort(text: string): Generator<Span> {
    if (this.veryShort.size === 0) return;
    for (const { 0: cell, index } of text.matchAll(/(?<=\|)[^|\n]+(?=\|)/g)) {
      const content = trimmed(text, index, index + cell.length);
      if (this.veryShort.has(text.slice(content.start, content.end))) yield content;
    }
    for (const { 0: line, index } of text.matchAll(/.+/g))
      if (this.names.mayBeIn(line)) yield* this.findQuoted(line, index);
  }

  private *findQuoted(line: string, offset: number): Generator<Span> {
    for (const { 0: before, index } of line.matchAll(BEFORE_VERY_SHORT)) {
      const start = index + before.length;
      for (let end = start + 1; end < start + SHORT && end <= line.length; end++) {
        if (/^["']?$/.test(line.charAt(end)) && this.veryShort.has(line.slice(start, end)))
          yield { start: offset + start, end: offset + end };
      }
    }
  }
}
