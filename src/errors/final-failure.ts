import { Failure } from "./failure";

/** A failure that waiting cannot mend, such as a forbidden key. `within` does not try again. */
export class FinalFailure extends Failure {}
