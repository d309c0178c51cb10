import { Failure } from "./failure";

export interface SyntaxProblem {
  line: number;
  message: string;
}

export class GherkinFailure extends Failure {
  constructor(
    shownPath: string,
    readonly problems: SyntaxProblem[],
  ) {
    super(
      problems
        .map(({ line, message }) => `Gherkin syntax error at ${shownPath}:${line}: ${message}`)
        .join("\n"),
    );
  }
}
