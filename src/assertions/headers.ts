import { Failure } from "../errors/failure";
import { isToken, type HeaderList } from "../http/headers";
import { listSome, quote } from "../text/words";
import type { Subject } from "./text";
import { claim, describeNearMiss, verify, type Verdict } from "./verdict";

const nameOf = (name: string): string => `the ${name} header`;

/** No response can have a header such as `ETag:`, so a check for its absence could never fail. */
function linesOf(headers: HeaderList, name: string): string[] {
  if (!isToken(name)) throw new Failure(`${quote(name)} is not a valid header name.`);
  return headers.values(name);
}

function factOf(headers: HeaderList, name: string): string {
  const value = headers.get(name);
  return value === undefined
    ? `it is missing (has: ${listSome(headers.names())})`
    : `it is ${quote(value)}`;
}

/** All of a header's values as one string. A missing header is the empty string. */
export function headerText(headers: HeaderList, name: string): Subject {
  const text = linesOf(headers, name).join(", ");
  return { name: nameOf(name), text, fact: factOf(headers, name) };
}

export function headerExists(headers: HeaderList, name: string): Verdict {
  const holds = linesOf(headers, name).length > 0;
  const verdict = claim(holds, () => [nameOf(name), "exist", factOf(headers, name)]);
  const nearMiss = (): string | undefined => describeNearMiss("header", name, headers.names());
  return holds ? verdict : { ...verdict, nearMiss };
}

/** The same string, but a missing header fails. */
export function existingHeader(headers: HeaderList, name: string): Subject {
  verify(headerExists(headers, name));
  return headerText(headers, name);
}

/** Each line of a header on its own. */
export function headerLines(headers: HeaderList, name: string): Subject[] {
  return linesOf(headers, name).map((text) => ({ name: nameOf(name), text }));
}

/** All that a header could be said to be: its joined values, and each line. It must exist. */
export function headerReadings(headers: HeaderList, name: string): Subject[] {
  return [existingHeader(headers, name), ...headerLines(headers, name)];
}

export function headerHasLine(headers: HeaderList, name: string, expected: string): Verdict {
  const lines = linesOf(headers, name);
  const fact = (): string =>
    lines.length > 1
      ? `its lines are ${lines.map((line) => quote(line)).join(" and ")}`
      : factOf(headers, name);
  return claim(lines.includes(expected), () => [nameOf(name), `be ${quote(expected)}`, fact()]);
}

export function expiresInFuture(headers: HeaderList): Verdict {
  const [expires, date] = [
    existingHeader(headers, "Expires").text,
    existingHeader(headers, "Date").text,
  ];
  // Date.parse makes a year of nearly any number, and "0" means already expired.
  const holds = /\d:\d\d/.test(expires) && Date.parse(expires) > Date.parse(date);
  return claim(holds, () => [
    nameOf("Expires"),
    `be later than the Date header, ${quote(date)}`,
    `it is ${quote(expires)}`,
  ]);
}
