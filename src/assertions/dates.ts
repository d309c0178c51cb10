import type { DateTime } from "luxon";
import { order } from "../json/numbers";
import { lazy } from "../util/memoize";

const loadLuxon = lazy(() => require("luxon") as typeof import("luxon"));

// Luxon also reads "2031" and "10:30", which are more likely a number and a time of day.
const STARTS_WITH_A_DAY = /^\d{4}-\d\d-\d\d|^\d{8}T/;
const WITHOUT_OFFSET = { zone: "utc" };

/** Luxon stops at milliseconds, and databases write microseconds. */
export interface Instant {
  seconds: number;
  /** The digits after the point. */
  fraction: string;
}

function instantOf(time: DateTime, fraction = ""): Instant | undefined {
  return time.isValid ? { seconds: Math.floor(time.toSeconds()), fraction } : undefined;
}

/** An ISO 8601 date, with or without a time. Without an offset it is in UTC. */
export function isoInstant(text: string): Instant | undefined {
  if (!STARTS_WITH_A_DAY.test(text)) return undefined;
  const time = loadLuxon().DateTime.fromISO(text, WITHOUT_OFFSET);
  return instantOf(time, /[.,](\d+)/.exec(text)?.[1]);
}

/** The same, also with a space for its `T`, or an RFC 2822 date. */
export function anyInstant(text: string): Instant | undefined {
  return isoInstant(text.replace(" ", "T")) ?? instantOf(loadLuxon().DateTime.fromRFC2822(text));
}

export function compareInstants(a: Instant, b: Instant): number {
  const width = Math.max(a.fraction.length, b.fraction.length);
  return (
    order(a.seconds, b.seconds) ||
    order(a.fraction.padEnd(width, "0"), b.fraction.padEnd(width, "0"))
  );
}
