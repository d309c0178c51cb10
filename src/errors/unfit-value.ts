import { Failure } from "./failure";

/** A matcher was called rightly, on a value that it cannot read. */
export class UnfitValue extends Failure {}
