import { Failure } from "./failure";

export class UndefinedStep extends Failure {
  constructor(readonly text: string) {
    super(`Undefined step: ${text}`);
  }
}
