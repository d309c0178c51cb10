export const HIDDEN = "***";

/** A stretch of a string. */
export interface Span {
  start: number;
  end: number;
  /** A bare number in JSON, which stays JSON only if a string replaces it. */
  isNumber?: boolean;
}

/** Where a global pattern next matches, or else the end of the text. */
export function nextIndex(text: string, pattern: RegExp, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? text.length;
}

/** The first match of a sticky or global pattern at or after `from`. */
export function matchFrom(text: string, pattern: RegExp, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

export const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

/** The span without the white space around it, and without a pair of quotes inside that. */
export function trimmed(text: string, start: number, end: number): Span {
  const whole = text.slice(start, end);
  const content = whole.trim();
  const quotes = Number(
    content.length > 1 && /^["']/.test(content) && content.at(-1) === content[0],
  );
  const first = start + whole.length - whole.trimStart().length;
  return { start: first + quotes, end: first + content.length - quotes };
}

/** Spans that overlap or touch become one. */
export function hideSpans(text: string, spans: Span[]): string {
  let output = "";
  let copied = -1;
  for (const { start, end, isNumber } of spans.sort((a, b) => a.start - b.start)) {
    if (start > copied)
      output += text.slice(Math.max(copied, 0), start) + (isNumber ? `"${HIDDEN}"` : HIDDEN);
    copied = Math.max(copied, end);
  }
  return output + text.slice(Math.max(copied, 0));
}
