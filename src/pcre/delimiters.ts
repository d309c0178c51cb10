import { clip, quote } from "../text/words";
import { PatternError } from "./scanner";

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** PHP takes these as delimiters, but a pattern that lacks its own often starts with one. */
export const startsLikeBarePattern = (text: string): boolean => /^[[(.^]/.test(text);

export function needsDelimiters(text: string): PatternError {
  const body = text.replace(/\\.|\//gs, (part) => (part === "/" ? "\\/" : part));
  return new PatternError(`it needs delimiters, as in /${clip(body) || "pattern"}/`);
}

function closerIndex(text: string, opener: string, closer: string): number | undefined {
  for (let index = 1, depth = 1; index < text.length; index++) {
    if (text[index] === "\\") index++;
    else if (text[index] === closer && --depth === 0) return index;
    else if (text[index] === opener) depth++;
  }
  return undefined;
}

function flagProblem(flags: string, closer: string): string | undefined {
  const unknown = /[^imsxuUDASX \r\n]/.exec(flags)?.[0];
  const advice = /^[a-z]+$/i.test(flags) ? "" : `. Write \\${closer} for a ${closer} inside it`;
  return unknown && `${quote(unknown)} is no flag (the flags are i m s x u U D A)${advice}`;
}

/** The parts of `/body/flags`. */
export function splitDelimited(text: string): { body: string; flags: string } {
  const opener = text.charAt(0);
  if (!/^[!-~]$/.test(opener) || /[A-Za-z0-9\\]/.test(opener)) throw needsDelimiters(text);
  const closer = CLOSERS[opener] ?? opener;
  const end = closerIndex(text, opener, closer);
  const flags = text.slice((end ?? text.length) + 1);
  const problem =
    end === undefined ? `the closing ${closer} is missing` : flagProblem(flags, closer);
  if (problem)
    throw startsLikeBarePattern(text) ? needsDelimiters(text) : new PatternError(problem);
  return { body: text.slice(1, end), flags };
}
