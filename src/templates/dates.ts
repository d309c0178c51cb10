import type { DateTime } from "luxon";
import { Failure } from "../errors/failure";
import { quote } from "../text/words";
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
  if (text === "now") return DateTime.utc({ locale: IN_UTC.locale });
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

const SECONDS: Record<string, number> = {
  sec: 1,
  second: 1,
  min: 60,
  minute: 60,
  hour: 3600,
  day: 86_400,
  week: 7 * 86_400,
  fortnight: 14 * 86_400,
};
const MONTHS: Record<string, number> = { month: 1, year: 12 };
const AMOUNTS: Record<string, number> = { next: 1, last: -1, previous: -1, this: 0 };
const DAYS: Record<string, number> = { yesterday: -1, today: 0, midnight: 0, noon: 0, tomorrow: 1 };

/** What a relative format asks for. PHP adds it all up, and applies it at once. */
interface Change {
  months: number;
  seconds: number;
  dayOfMonth?: "first" | "last";
  time?: { hour: number; minute: number; second: number };
}

const UNITS = Object.keys({ ...SECONDS, ...MONTHS }).join("|");

const PHRASES: [RegExp, (change: Change, ...groups: string[]) => void][] = [
  [/^(first|last) day of\b/, (change, which) => (change.dayOfMonth = which as "first" | "last")],
  [
    new RegExp(`^([-+]? *\\d+|${Object.keys(AMOUNTS).join("|")}) *(${UNITS})s?\\b`),
    (change, written = "", unit = "") => {
      const amount = AMOUNTS[written] ?? Number(written.replaceAll(" ", ""));
      change.months += amount * (MONTHS[unit] ?? 0);
      change.seconds += amount * (SECONDS[unit] ?? 0);
    },
  ],
  [
    /^ago\b/,
    (change) => Object.assign(change, { months: -change.months, seconds: -change.seconds }),
  ],
  [
    new RegExp(`^(${Object.keys(DAYS).join("|")})\\b`),
    (change, word = "") => {
      change.seconds += (DAYS[word] ?? 0) * 86_400;
      change.time = { hour: word === "noon" ? 12 : 0, minute: 0, second: 0 };
    },
  ],
  [
    /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?\b/,
    (change, hour, minute, second = "0") =>
      (change.time = { hour: Number(hour), minute: Number(minute), second: Number(second) }),
  ],
  [/^now\b/, () => undefined],
];

function readChange(written: string): Change {
  const change: Change = { months: 0, seconds: 0 };
  let rest = written.trim().toLowerCase();
  do {
    const [pattern, apply] = PHRASES.find(([candidate]) => candidate.test(rest)) ?? [];
    const [phrase, ...groups] = pattern?.exec(rest) ?? [];
    if (phrase === undefined) {
      throw new Failure(
        `date_modify cannot read ${quote(written)}. It takes amounts such as '+2 days' and '1 hour ago', and 'tomorrow', 'noon', '09:30' and 'first day of next month'.`,
      );
    }
    apply?.(change, ...groups);
    rest = rest.slice(phrase.length).trimStart();
  } while (rest !== "");
  return change;
}

/** As in Twig, a day that the new month lacks runs over: a month after 31 January is in March. */
export function modifyDate(date: Instant, written: string): Instant {
  const { months, seconds, dayOfMonth, time } = readChange(written);
  const start = time ? date.set({ ...time, millisecond: 0 }) : date;
  const month = start.set({ day: 1 }).plus({ months });
  const day = { first: 1, last: month.daysInMonth, same: start.day }[dayOfMonth ?? "same"];
  const modified = month.plus({ days: day - 1, seconds });
  if (modified.isValid) return modified;
  throw new Failure(`date_modify(${quote(written)}) leads beyond the years that a date can have.`);
}
