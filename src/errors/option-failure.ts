import { Failure } from "./failure";

export class OptionFailure extends Failure {
  constructor(problem: string) {
    super(`Wrong behat-api-jest option (testEnvironmentOptions.behatApi): ${problem}`);
  }
}
