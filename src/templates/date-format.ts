import type { Instant } from "./dates";

/** The letters of Twig's formats that are one of Luxon's formats. The zone is always UTC. */
const TOKENS: Record<string, string> = {
  d: "dd",
  D: "ccc",
  j: "d",
  l: "cccc",
  N: "c",
  W: "WW",
  F: "LLLL",
  m: "LL",
  M: "LLL",
  n: "L",
  o: "kkkk",
  Y: "yyyy",
  y: "yy",
  A: "a",
  g: "h",
  G: "H",
  h: "hh",
  H: "HH",
  i: "mm",
  s: "ss",
  v: "SSS",
  u: "SSS'000'",
  e: "'UTC'",
  T: "'UTC'",
  I: "'0'",
  O: "ZZZ",
  P: "ZZ",
  p: "'Z'",
  Z: "'0'",
  c: "yyyy-LL-dd'T'HH:mm:ssZZ",
  r: "ccc, dd LLL yyyy HH:mm:ss ZZZ",
};

function ordinalSuffix(day: number): string {
  return (day < 11 || day > 13 ? ["th", "st", "nd", "rd"][day % 10] : undefined) ?? "th";
}

const COMPUTED: Record<string, (date: Instant) => string | number> = {
  S: ({ day }) => ordinalSuffix(day),
  w: ({ weekday }) => weekday % 7,
  z: ({ ordinal }) => ordinal - 1,
  t: ({ daysInMonth }) => daysInMonth,
  L: ({ isInLeapYear }) => Number(isInLeapYear),
  a: ({ hour }) => (hour < 12 ? "am" : "pm"),
  U: (date) => date.toUnixInteger(),
};

/** Any other character stands for itself, and so does one behind a backslash. */
export function formatDate(date: Instant, format: string): string {
  return format.replace(/\\(.)|[a-z]/gis, (letter, escaped?: string) => {
    const token = TOKENS[letter];
    return escaped ?? (token ? date.toFormat(token) : String(COMPUTED[letter]?.(date) ?? letter));
  });
}
