import { Failure } from "../errors/failure";
import { count, quote } from "../text/words";

/** A way to compare a length with a number. */
export interface Bound {
  holds(length: number, limit: number): boolean;
  describe(limit: number, noun: string): string;
}

const bound = (words: string, holds: Bound["holds"]): Bound => ({
  holds,
  describe: (limit, noun) => words + count(limit, noun),
});

export const exactly = bound("", (length, limit) => length === limit);
export const atLeast = bound("at least ", (length, limit) => length >= limit);
export const atMost = bound("at most ", (length, limit) => length <= limit);

export function wholeNumber(written: string): number {
  if (!/^\s*\d+\s*$/.test(written)) throw new Failure(`${quote(written)} is not a whole number.`);
  return Number(written);
}
