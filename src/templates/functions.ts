import { randomInt } from "node:crypto";
import { Failure } from "../errors/failure";
import { didYouMean, quote } from "../text/words";
import type { FilterCall } from "./expression";
import { textOf, type Value } from "./value";

/** Node's `randomInt` takes no wider range. */
const MAX_RANGE = 2 ** 48 - 2;
const MAX_LETTERS = 1_000_000;

function int([min = NaN, max = NaN, ...more]: number[]): string {
  if (!(min <= max) || more.length > 0 || max - min > MAX_RANGE)
    throw new Failure(
      "$int needs two whole numbers, the lower first and less than 2^48 apart, as in $int(1, 100).",
    );
  return String(min + randomInt(max - min + 1));
}

function letters([length = NaN, ...more]: number[]): string {
  if (!(length >= 1 && length <= MAX_LETTERS) || more.length > 0)
    throw new Failure(`$letters needs one length from 1 to ${MAX_LETTERS}, as in $letters(8).`);
  return Buffer.from(Array.from({ length }, () => 97 + randomInt(26))).toString();
}

const FUNCTIONS = new Map([
  ["$int", int],
  ["$letters", letters],
]);

export const isFunction = (name: string): boolean => FUNCTIONS.has(name);

function wholeNumberIn(argument: Value | undefined): number {
  const number = argument && /^-?\d+$/.test(textOf(argument)) ? Number(textOf(argument)) : NaN;
  return Number.isSafeInteger(number) ? number : NaN;
}

/** A fresh random value. */
export function callFunction({ name, args }: FilterCall): Value {
  const generate = FUNCTIONS.get(name);
  if (generate) return { json: generate(args.map(wholeNumberIn)), form: "text" };
  throw new Failure(
    `The template function ${quote(name)} is unknown.${didYouMean(name, FUNCTIONS.keys())}`,
  );
}
