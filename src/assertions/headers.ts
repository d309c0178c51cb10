import type { HeaderList } from "../http/headers";
import { listSome, quote } from "../text/words";
import type { Subject } from "./text";
import { claim, verify, type Verdict } from "./verdict";

const nameOf = (name: string): string => `the ${name} header`;

/** All of a header's values as one text. A missing header is the empty text. */
export function headerText(headers: HeaderList, name: string, value = headers.get(name)): Subject {
  const fact =
    value === undefined
      ? `it is missing (has: ${listSome(headers.names())})`
      : `it is ${quote(value)}`;
  return { name: nameOf(name), text: value ?? "", fact };
}

export function headerExists(headers: HeaderList, name: string): Verdict {
  return claim(headers.has(name), () => [
    nameOf(name),
    "exist",
    headerText(headers, name).fact ?? "",
  ]);
}

/** The same text, but a missing header fails. */
export function existingHeader(headers: HeaderList, name: string): Subject {
  verify(headerExists(headers, name));
  return headerText(headers, name);
}

export function headerHasLine(headers: HeaderList, name: string, expected: string): Verdict {
  const lines = headers.values(name);
  const fact = (): string =>
    lines.length > 1
      ? `its lines are ${lines.map((line) => quote(line)).join(" and ")}`
      : (headerText(headers, name).fact ?? "");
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
