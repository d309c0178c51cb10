import { Failure } from "../../../errors/failure";

/** The database did not accept a row. The message is the database's own. */
export class RejectedRow extends Failure {
  constructor(
    message: string,
    /** The constraint's name, if the database tells it. */
    readonly constraint?: string,
  ) {
    super(message);
  }
}
