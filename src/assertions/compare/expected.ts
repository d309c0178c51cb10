import type { JsonWith } from "../../json/plain";
import { showJson } from "../../json/print";
import { isContainer, type Json, type JsonScalar } from "../../json/value";

/** A place in an expectation that tests the value instead of equalling it. */
export class Predicate {
  constructor(
    readonly label: string,
    /** True, or false or the reason why not. */
    readonly test: (actual: Json) => boolean | string,
  ) {}

  toString(): string {
    return this.label;
  }
}

export type Expected = JsonWith<Predicate>;
export type ExpectedObject = Map<string, Expected>;

export const isScalar = (value: Expected): value is JsonScalar =>
  !isContainer(value) && !(value instanceof Predicate);

/** A predicate prints as its label, like any scalar. */
export const showExpected = (expected: Expected): string => showJson(expected as Json);
