import { distance } from "fastest-levenshtein";

/** Without case, accents, spaces and punctuation. */
export function lettersOf(text: string): string {
  return text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]|[^\p{L}\p{M}\p{N}]/gu, "")
    .normalize()
    .toLowerCase();
}

/** Whether two neighbouring letters have changed places, and nothing else. */
export function isSwap(a: string, b: string): boolean {
  const index = a.split("").findIndex((letter, position) => letter !== b[position]);
  if (index < 0 || a.length !== b.length) return false;
  return a.slice(0, index) + a.charAt(index + 1) + a.charAt(index) + a.slice(index + 2) === b;
}

/**
 * Whether `written` is `meant`, but for a slip of the hand. A word of fewer than `minLength`
 * letters must have the same ones, as any other would make a different word of it.
 */
export function isNearMiss(written: string, meant: string, minLength: number): boolean {
  const [a, b] = [lettersOf(written), lettersOf(meant)];
  if (a === "" || b === "") return false;
  if (a === b || isSwap(a, b)) return true;
  if (b.length < minLength) return false;
  return distance(a, b) <= (b.length >= 8 ? 2 : 1);
}

const withoutDigits = (name: string): string => name.replace(/\d/g, "");

/** The candidate that `written` is probably a misspelling of. `line1` is none of `line2`. */
export function nearMissAmong(
  written: string,
  candidates: Iterable<string>,
  minLength = 5,
): string | undefined {
  return [...candidates].find(
    (other) =>
      withoutDigits(other) !== withoutDigits(written) && isNearMiss(written, other, minLength),
  );
}
