import { Failure } from "../../errors/failure";
import { quote } from "../../text/words";

/** A longer timer would fire at once. */
const MAX_SECONDS = Math.floor(2 ** 31 / 1000);

export function amountOfTime(written: string): number {
  if (!/^\d*\.?\d+$/.test(written))
    throw new Failure(`${quote(written)} is not an amount of time, such as 5 or 0.5.`);
  return Number(written);
}

export function secondsIn(written: string): number {
  const seconds = amountOfTime(written);
  if (seconds > MAX_SECONDS)
    throw new Failure(`A step cannot wait more than ${MAX_SECONDS} seconds.`);
  return seconds;
}
