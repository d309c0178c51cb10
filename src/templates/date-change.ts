// The phrases of `date_modify`. Each gives what PHP's DateTime::modify gives, or is an error.
import { Failure } from "../errors/failure";
import { quote } from "../text/words";
import type { Instant } from "./dates";

/** What a phrase asks for. PHP adds it all up, and applies it at once. */
interface Change {
  months: number;
  days: number;
  seconds: number;
  dayOfMonth?: "first" | "last";
  /** `this week` and its like lead to the Monday of that week. */
  toMonday?: boolean;
  time?: { hour: number; minute: number; second: number };
  /** Whether `time` was asked for, as against implied by a word such as `tomorrow`. */
  namesTime?: boolean;
}

type Amount = [field: "months" | "days" | "seconds", size: number];

const UNITS: Record<string, Amount> = {
  sec: ["seconds", 1],
  second: ["seconds", 1],
  min: ["seconds", 60],
  minute: ["seconds", 60],
  hour: ["seconds", 3600],
  day: ["days", 1],
  week: ["days", 7],
  fortnight: ["days", 14],
  month: ["months", 1],
  year: ["months", 12],
};
const COUNTS: Record<string, number> = { next: 1, last: -1, previous: -1, this: 0 };
const DAYS: Record<string, number> = { yesterday: -1, today: 0, midnight: 0, tomorrow: 1 };

const anyOf = (words: object): string => Object.keys(words).join("|");

/** Adds one part of a phrase to the change. Returns a reason if it cannot stand there. */
type Apply = (change: Change, ...groups: string[]) => string | void;

const addAmount: Apply = (change, written = "", unit = "") => {
  const [field, size] = UNITS[unit] as Amount;
  change[field] += size * (COUNTS[written.trim()] ?? Number(written.replaceAll(" ", "")));
};

const goToWeek: Apply = (change, which = "") => {
  change.toMonday = true;
  addAmount(change, which, "week");
};

const turnBack: Apply = (change) => {
  if (change.toMonday) return 'Write an amount with a minus sign instead of "ago"';
  for (const field of ["months", "days", "seconds"] as const) change[field] *= -1;
  return undefined;
};

const goToDay: Apply = (change, word = "") => {
  const days = DAYS[word] as number;
  // PHP would drop what came before.
  if (change.namesTime || (days !== 0 && change.days !== 0)) return `Put "${word}" first`;
  change.days += days;
  change.time = { hour: 0, minute: 0, second: 0 };
  return undefined;
};

const setTime: Apply = (change, hour = "12", minute = "0", second = "0") => {
  if (change.namesTime) return "It names two times of day";
  change.namesTime = true;
  change.time = { hour: Number(hour), minute: Number(minute), second: Number(second) };
  return undefined;
};

const PARTS: [RegExp, Apply][] = [
  [/^(first|last) day of/, (change, which) => void (change.dayOfMonth = which as "first" | "last")],
  [new RegExp(`^(${anyOf(COUNTS)}) +week(?!s)`), goToWeek],
  [new RegExp(`^((?:[-+] *)?\\d+ *|(?:${anyOf(COUNTS)}) +)(${anyOf(UNITS)})s?\\b`), addAmount],
  [/^ago/, turnBack],
  [new RegExp(`^(${anyOf(DAYS)})`), goToDay],
  [/^(?:noon|([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)/, setTime],
  [/^now/, () => undefined],
];

const USAGE =
  "It takes amounts such as '+2 days' and '1 hour ago', and 'tomorrow', 'noon', '09:30' and 'first day of next month'";

function conflictIn({ dayOfMonth, days, months, toMonday }: Change): string | undefined {
  if (dayOfMonth && (days !== 0 || toMonday))
    return `Twig ignores days and weeks beside "${dayOfMonth} day of". Put them in a second date_modify`;
  if (toMonday && months !== 0) return "Put the week and the months in a date_modify each";
  return undefined;
}

function readChange(written: string): Change {
  const unreadable = (reason: string): Failure =>
    new Failure(`date_modify cannot read ${quote(written)}. ${reason}.`);
  const change: Change = { months: 0, days: 0, seconds: 0 };
  let rest = written.trim().toLowerCase();
  do {
    const [pattern, apply] = PARTS.find(([candidate]) => candidate.test(rest)) ?? [];
    const [part = "", ...groups] = pattern?.exec(rest) ?? [];
    rest = rest.slice(part.length);
    const reason = apply && !/^\w/.test(rest) ? apply(change, ...groups) : USAGE;
    if (reason) throw unreadable(reason);
    rest = rest.trimStart();
  } while (rest !== "");
  const conflict = conflictIn(change);
  if (conflict) throw unreadable(conflict);
  return change;
}

/** As in Twig, a day that the new month lacks runs over: a month after 31 January is in March. */
export function modifyDate(date: Instant, written: string): Instant {
  const { months, days, seconds, dayOfMonth, toMonday, time } = readChange(written);
  const timed = time ? date.set({ ...time, millisecond: 0 }) : date;
  const start = toMonday ? timed.set({ weekday: 1 }) : timed;
  const month = start.set({ day: 1 }).plus({ months });
  const day = { first: 1, last: month.daysInMonth, same: start.day }[dayOfMonth ?? "same"];
  const modified = month.isValid ? month.plus({ days: day - 1 + days, seconds }) : month;
  if (modified.isValid) return modified;
  throw new Failure(`date_modify(${quote(written)}) leads beyond the years that a date can have.`);
}
