import type { DateTime } from "luxon";
import { Failure } from "../errors/failure";
import { quote } from "../text/words";
import { now } from "../util/clock";
import { lazy } from "../util/memoize";

export type Instant = DateTime<true>;

const luxon = lazy((): typeof import("luxon") => require("luxon"));
const IN_UTC = { zone: "utc", locale: "en-US" };

/**
 * An ISO 8601, SQL, HTTP or RFC 2822 date, seconds since 1970, or "now". Without an offset, it is
 * in UTC.
 */
export function readDate(text: string): Instant {
  const { DateTime } = luxon();
  if (text === "now") return DateTime.fromMillis(now(), IN_UTC) as Instant;
  if (/^-?\d{1,11}$/.test(text)) return DateTime.fromSeconds(Number(text), IN_UTC) as Instant;
  // Luxon would take a time alone for one of today, and 13 digits for a date with its time.
  const readers = /^\d{4}-\d\d/.test(text)
    ? (["fromISO", "fromSQL"] as const)
    : (["fromHTTP", "fromRFC2822"] as const);
  const date = readers
    .map((reader) => DateTime[reader](text, IN_UTC))
    .find(({ isValid }) => isValid);
  if (date) return date as Instant;
  throw new Failure(
    `${quote(text)} is not a date. Give one in ISO 8601, such as 2031-04-09T10:00:00Z, or seconds since 1970.`,
  );
}
