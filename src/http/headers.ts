import { Failure } from "../errors/failure";
import { quote, trimAscii } from "../text/words";
import { memoize } from "../util/memoize";
import { userObject } from "../util/realm";

export type HeaderLine = readonly [name: string, value: string];

/** Header lines in order. Names ignore case, and a change makes a new list. */
export class HeaderList {
  constructor(readonly lines: readonly HeaderLine[] = []) {}

  static from(record: Record<string, string | readonly string[] | undefined>): HeaderList {
    const lines = Object.entries(record).flatMap(([name, values]) =>
      [values ?? []].flat().map((value) => checkedLine(name, value)),
    );
    return new HeaderList(lines);
  }

  values(name: string): string[] {
    const wanted = name.toLowerCase();
    const values: string[] = [];
    for (const line of this.lines) if (line[0].toLowerCase() === wanted) values.push(line[1]);
    return values;
  }

  /** All values, joined by `, `. */
  get(name: string): string | undefined {
    const values = this.values(name);
    return values.length > 0 ? values.join(", ") : undefined;
  }

  has(name: string): boolean {
    return this.values(name).length > 0;
  }

  names(): string[] {
    return [...new Set(this.lines.map(([name]) => name.toLowerCase()))];
  }

  without(...names: string[]): HeaderList {
    if (this.lines.length === 0) return this;
    const unwanted = names.map((name) => name.toLowerCase());
    return new HeaderList(this.lines.filter(([name]) => !unwanted.includes(name.toLowerCase())));
  }

  only(...names: string[]): HeaderList {
    return this.without(...this.without(...names).names());
  }

  adding(name: string, value: string): HeaderList {
    return new HeaderList([...this.lines, checkedLine(name, value)]);
  }

  replacing(name: string, value: string): HeaderList {
    return this.without(name).adding(name, value);
  }

  overriddenBy(other: HeaderList): HeaderList {
    return other.lines.length === 0
      ? this
      : new HeaderList([...this.without(...other.names()).lines, ...other.lines]);
  }

  toRecord(): Record<string, string> {
    const values = new Map<string, string[]>();
    for (const [name, value] of this.lines)
      memoize(values, name.toLowerCase(), () => []).push(value);
    return userObject(Array.from(values, ([name, all]) => [name, all.join(", ")]));
  }
}

export function checkHeaderValue(value: string, what: string): string {
  if (/[^\t -~\u0080-\uffff]/.test(value))
    throw new Failure(
      `${what} holds a line break or another control character, which no header can.`,
    );
  return value;
}

export const isToken = (text: string): boolean => /^[\w!#$%&'*+.^`|~-]+$/.test(text);

function checkedLine(name: string, value: string): HeaderLine {
  if (!isToken(name)) throw new Failure(`${quote(name)} is not a valid header name.`);
  if (value === undefined || value === null)
    throw new Failure(`The value for the header ${name} is ${String(value)}.`);
  return [name, trimAscii(checkHeaderValue(String(value), `The value for the header ${name}`))];
}

export function basicAuthorization(username: string, password: string | Buffer): string {
  return `Basic ${Buffer.concat([Buffer.from(`${username}:`), Buffer.from(password)]).toString("base64")}`;
}

/** The type without its parameters, in lower case; empty if there is none. */
export function mediaTypeOf(headers: HeaderList): string {
  return (headers.values("content-type")[0]?.split(";")[0] ?? "").trim().toLowerCase();
}

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^";,\s]+)/i.exec(contentType)?.[1];
}

export const EVENT_STREAM_TYPE = "text/event-stream";

export const isEventStream = (headers: HeaderList): boolean =>
  mediaTypeOf(headers) === EVENT_STREAM_TYPE;

/** Whether a request asks for a WebSocket. */
export const isHandshake = (headers: HeaderList): boolean =>
  headers.get("upgrade")?.toLowerCase() === "websocket";
