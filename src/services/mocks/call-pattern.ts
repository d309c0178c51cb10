import { METHODS } from "node:http";
import { FinalFailure } from "../../errors/final-failure";
import { decodeForm, type Field } from "../../http/form";
import type { HttpRequest } from "../../http/messages";
import { percentDecode, splitUrl } from "../../http/url";
import { clip, didYouMean, escapeRegExp, listSome, quote } from "../../text/words";

/** `*`, `:id` or `{id}`. The last two may have text beside them, as in `{id}.json`. */
const WILDCARD = /^\*$|^:[A-Za-z_]\w*|\{[\w.-]+\}/;
const ANY_VALUE = /^[^=]*(?:=(?:\*|\{[\w.-]+\}))?$/;

function fieldsIn(query: string): Field[] {
  return decodeForm(query).map(([name, value]) => [name.toString(), value.toString()]);
}

export const queryOf = (url: string): Field[] => fieldsIn(splitUrl(url).query?.slice(1) ?? "");

/** Such as `GET /rates?base=EUR`. */
export function nameOfCall({ method, url }: HttpRequest): string {
  const { path, query = "" } = splitUrl(url);
  return `${method} ${clip(path + query, 300)}`;
}

const segmentsOf = (path: string): string[] => path.replace(/^\//, "").split("/");
const decoded = (segment: string): string => percentDecode(segment).toString();

function segmentPattern(written: string): RegExp {
  const literals = written.split(WILDCARD).map((text) => escapeRegExp(decoded(text)));
  return new RegExp(`^${literals.join(".+")}$`, "s");
}

/** One way in which a call is not what a pattern stands for. */
export interface Mismatch {
  text: string;
  /** How far off it is, to find the nearest pattern. */
  weight: number;
}

/** Says what a call's body lacks, if anything. */
export interface BodyCondition {
  written: string;
  missingIn(request: HttpRequest): string | undefined;
}

/** The calls that a method and a path such as `/rates/*?base=EUR` stand for. */
export class CallPattern {
  private readonly method: string;
  private readonly barePath: string;
  private readonly segments: RegExp[];
  /** Without a value, any will do. */
  private readonly query: { name: string; value?: string }[];
  /** In order: literal segments, partly literal ones, exact values, and query parameters. */
  readonly specificity: number[];

  /** A pattern that no call can have is an error: `should not have received` would always pass. */
  constructor(
    method: string,
    private readonly path: string,
    private readonly body?: BodyCondition,
  ) {
    this.method = method.toUpperCase();
    if (!METHODS.includes(this.method))
      throw new FinalFailure(
        `${quote(method)} is not an HTTP method.${didYouMean(this.method, METHODS)}`,
      );
    if (/^https?:\/\/|#/i.test(path))
      throw new FinalFailure(
        `A mock takes a path such as "/rates/NOK", with no origin or fragment, and not ${quote(path)}.`,
      );
    const [barePath = "", query = ""] = path.split(/\?(.*)/s);
    const segments = segmentsOf((this.barePath = barePath));
    if (segments.some((segment) => segment !== "*" && segment.includes("*")))
      throw new FinalFailure(
        `In ${quote(path)}, * must be a whole segment of the path. Write {name} for a part of one, or %2A for the character itself.`,
      );
    this.segments = segments.map(segmentPattern);
    this.query = query
      .split("&")
      .flatMap((pair) =>
        fieldsIn(pair).map(([name, value]) => (ANY_VALUE.test(pair) ? { name } : { name, value })),
      );
    this.specificity = [
      segments.filter((segment) => !WILDCARD.test(segment)).length,
      segments.filter((segment) => segment.split(WILDCARD).some(Boolean)).length,
      this.query.filter(({ value }) => value !== undefined).length + (body ? 1 : 0),
      this.query.length,
    ];
  }

  matches(request: HttpRequest): boolean {
    return this.mismatches(request).next().done === true;
  }

  *mismatches(request: HttpRequest): Generator<Mismatch> {
    if (request.method !== this.method)
      yield { text: `The method is ${request.method}, and not ${this.method}.`, weight: 3 };
    yield* this.pathMismatches(splitUrl(request.url).path);
    yield* this.queryMismatches(queryOf(request.url));
    const missing = this.body?.missingIn(request);
    // With several lines it is a list of differences, and the shortest one is the nearest.
    if (missing)
      yield { text: `The body differs:\n${missing}`, weight: 2 - 1 / missing.split("\n").length };
  }

  private *pathMismatches(path: string): Generator<Mismatch> {
    const segments = segmentsOf(path).map(decoded);
    const wrong = this.segments.filter((wanted, index) => {
      const segment = segments[index];
      return segment === undefined || !wanted.test(segment);
    });
    const gap = wrong.length + Math.max(0, segments.length - this.segments.length);
    if (gap > 0)
      yield { text: `The path is ${clip(path, 300)}, and not ${this.barePath}.`, weight: 4 * gap };
  }

  private *queryMismatches(query: Field[]): Generator<Mismatch> {
    for (const { name, value } of this.query) {
      const values = query.filter(([other]) => other === name).map((field) => field[1]);
      if (value === undefined ? values.length > 0 : values.includes(value)) continue;
      // As `name=value`, so that a secret is hidden by its name.
      const found = listSome(values.map((each) => `${name}=${each}`));
      const text = found
        ? `The query has ${found}, and not ${name}=${value}.`
        : `The query has no ${name}.`;
      yield { text, weight: 1 };
    }
  }

  toString(): string {
    const containing = this.body ? ` containing ${clip(this.body.written)}` : "";
    return `${this.method} ${this.path}${containing}`;
  }
}
