import { FinalFailure } from "./final-failure";

export class UndefinedStep extends FinalFailure {
  constructor(readonly text: string) {
    super(`Undefined step: ${text}`);
  }
}
