import { Failure } from "./failure";

export class JsonSyntaxError extends Failure {
  constructor(
    readonly reason: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(`${reason} at line ${line}, column ${column}`);
  }
}
