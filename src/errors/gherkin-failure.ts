import { Failure } from "./failure";

export interface SyntaxProblem {
  line: number;
  message: string;
}

export class GherkinFailure extends Failure {
  constructor(
    shownPath: string,
    readonly problems: SyntaxProblem[],
    heading = "Gherkin syntax error",
  ) {
    super(
      problems
        .map(({ line, message }) => `${heading} at ${shownPath}:${line}: ${message}`)
        .join("\n"),
    );
  }
}
