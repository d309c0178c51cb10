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

/** In order. Spans that overlap or touch become one. */
export function merged(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const span of spans.sort((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && span.start <= last.end) last.end = Math.max(last.end, span.end);
    else result.push({ ...span });
  }
  return result;
}

export const maskOf = ({ isNumber }: Span): string => (isNumber ? `"${HIDDEN}"` : HIDDEN);

export function hideSpans(text: string, spans: Span[]): string {
  let output = "";
  let copied = 0;
  for (const span of merged(spans)) {
    output += text.slice(copied, span.start) + maskOf(span);
    copied = span.end;
  }
  return output + text.slice(copied);
}
