import type { Failure } from "../../errors/failure";
import { isNumber, type Json, type JsonNumber } from "../../json/value";
import { count } from "../../text/words";
import { anyInstant, type Instant } from "../dates";
import { ExpanderCall, invalidPattern, type Argument } from "./syntax";

/** Hands out an expander's arguments in order, and fails on one of the wrong type. */
export class Arguments {
  private taken = 0;

  /** `source` is the expression that the call stands in. */
  constructor(
    private readonly call: ExpanderCall,
    readonly source: string,
  ) {}

  value(): Json {
    return this.next("a value", (each) => !(each instanceof ExpanderCall)) as Json;
  }

  string(): string {
    return this.next("a string", (each) => typeof each === "string") as string;
  }

  number(): JsonNumber {
    return this.next("a number", isNumber) as JsonNumber;
  }

  date(): Instant {
    const instant = anyInstant(this.string());
    if (!instant) throw this.needs("an ISO 8601 or RFC 2822 date");
    return instant;
  }

  flag(fallback: boolean): boolean {
    if (this.taken === this.call.args.length) return fallback;
    return this.next("true or false", (each) => typeof each === "boolean") as boolean;
  }

  /** Two or more. */
  calls(): ExpanderCall[] {
    const length = Math.max(2, this.call.args.length);
    return Array.from(
      { length },
      () => this.next("an expander", (each) => each instanceof ExpanderCall) as ExpanderCall,
    );
  }

  refuseMore(): void {
    if (this.taken < this.call.args.length)
      throw invalidPattern(
        this.source,
        `${this.call.name}() takes ${count(this.taken, "argument")}.`,
      );
  }

  private next(kind: string, fits: (argument: Argument) => boolean): Argument {
    const argument = this.call.args[this.taken++];
    if (argument === undefined || !fits(argument)) throw this.needs(kind);
    return argument;
  }

  private needs(kind: string): Failure {
    return invalidPattern(
      this.source,
      `${this.call.name}() needs ${kind} as argument ${this.taken}.`,
    );
  }
}
