import { Failure } from "../errors/failure";
import { quote } from "../text/words";
import { claim, type Verdict } from "./verdict";

export const STATUS_GROUPS = [
  "informational",
  "success",
  "redirection",
  "client error",
  "server error",
];

interface HasStatus {
  status: number;
  statusText: string;
}

export const statusLine = ({ status, statusText }: HasStatus): string =>
  `${status} ${statusText}`.trim();

/** A code that a status can have. Any other is the user's mistake, whichever way it is asserted. */
export function statusCode(written: string | number): number {
  if (!/^[1-5]\d\d$/.test(String(written)))
    throw new Failure(
      `${quote(String(written))} is not a status code: it must be from 100 to 599.`,
    );
  return Number(written);
}

/** A line that a response can have. Any other would differ from every status line. */
export function wholeStatusLine(written: string): string {
  if (!/^\d{3} /.test(written))
    throw new Failure(
      `${quote(written)} is not a status line: it must be a code, a space and a phrase, as in "200 OK".`,
    );
  return written;
}

export function statusIs(response: HasStatus, code: number): Verdict {
  return claim(response.status === code, () => [
    "the status",
    `be ${code}`,
    `it is ${statusLine(response)}`,
  ]);
}

export function statusInGroup(response: HasStatus, group: string): Verdict {
  const hundreds = STATUS_GROUPS.indexOf(group) + 1;
  if (hundreds === 0)
    throw new Failure(
      `${quote(group)} is not a status group. The groups are: ${STATUS_GROUPS.join(", ")}.`,
    );
  return claim(Math.floor(response.status / 100) === hundreds, () => [
    "the status",
    `be ${hundreds}xx (${group})`,
    `it is ${statusLine(response)}`,
  ]);
}
