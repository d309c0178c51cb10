import { FinalFailure } from "./final-failure";

/** A fault at a known line of the step's doc string, counted from 1. */
export class DocStringFailure extends FinalFailure {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}
