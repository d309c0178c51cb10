import { METHODS } from "node:http";
import { Failure } from "../../errors/failure";
import { decodeForm } from "../../http/form";
import type { HttpRequest } from "../../http/messages";
import { percentDecode, splitUrl } from "../../http/url";
import { didYouMean, quote } from "../../text/words";

const ANY_SEGMENT = "*";

export function queryOf(url: string): [string, string][] {
  const { query = "" } = splitUrl(url);
  return decodeForm(query.slice(1)).map(([name, value]) => [name.toString(), value.toString()]);
}

const segmentsOf = (path: string): string[] => path.replace(/^\//, "").split("/");
const decoded = (segment: string): string => percentDecode(segment).toString();

/** The calls that a method and a path such as `/rates/*?base=EUR` stand for. */
export class CallPattern {
  private readonly method: string;
  private readonly segments: string[];
  private readonly query: [string, string][];

  /** A route that no call can have is refused: `should not have received` would always pass. */
  constructor(
    method: string,
    private readonly path: string,
  ) {
    this.method = method.toUpperCase();
    if (!METHODS.includes(this.method))
      throw new Failure(
        `${quote(method)} is not an HTTP method.${didYouMean(this.method, METHODS)}`,
      );
    if (/^https?:\/\/|#/i.test(path))
      throw new Failure(
        `A mock takes a path such as "/rates/NOK", with no origin or fragment, and not ${quote(path)}.`,
      );
    this.segments = segmentsOf(path.split("?", 1)[0] ?? "");
    if (this.segments.some((segment) => segment !== ANY_SEGMENT && segment.includes("*")))
      throw new Failure(
        `In ${quote(path)}, * must be a whole segment of the path. Write %2A for the character itself.`,
      );
    this.query = queryOf(`/${path.replace(/^[^?]*/, "")}`);
  }

  matches({ method, url }: HttpRequest): boolean {
    const segments = segmentsOf(splitUrl(url).path);
    if (method !== this.method || segments.length !== this.segments.length) return false;
    const hasPath = this.segments.every((wanted, index) => {
      const segment = segments[index] ?? "";
      return wanted === ANY_SEGMENT ? segment !== "" : decoded(wanted) === decoded(segment);
    });
    const query = queryOf(url);
    return (
      hasPath &&
      this.query.every(([name, value]) =>
        query.some((field) => field[0] === name && field[1] === value),
      )
    );
  }

  toString(): string {
    return `${this.method} ${this.path}`;
  }
}
