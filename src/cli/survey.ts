import { AmbiguousStep, type Definitions, type Match } from "../dsl/definitions";
import { Failure, messageOf } from "../errors/failure";
import { GherkinFailure } from "../errors/gherkin-failure";
import { UndefinedStep } from "../errors/undefined-step";
import { displayPath } from "../files/paths";
import { readFeature, type Scenario, type Step } from "../gherkin/feature";
import type { TagFilter } from "../gherkin/tags";

export interface Finding {
  file: string;
  line: number;
  text: string;
}

interface StepUse extends Finding {
  scenario: Scenario;
  step: Step;
}

/**
 * What reading feature files finds, without running them. Each example row and each use of a
 * Background counts.
 */
export class Survey {
  scenarios = 0;
  steps = 0;
  readonly matched: (StepUse & { match: Match })[] = [];
  readonly undefined: (StepUse & { error: UndefinedStep; definitions: Definitions })[] = [];
  readonly ambiguous: (StepUse & { error: AmbiguousStep })[] = [];
  readonly errors: Finding[] = [];

  add(path: string, definitions: Definitions, isWanted: TagFilter = () => true): void {
    const file = displayPath(path);
    for (const scenario of this.scenariosOf(path).filter(({ tags }) => isWanted(tags))) {
      this.scenarios++;
      this.steps += scenario.steps.length;
      for (const step of scenario.steps) {
        const use = { file, line: step.line, text: step.text, scenario, step };
        try {
          this.matched.push({ ...use, match: definitions.match(step.text) });
        } catch (error) {
          if (error instanceof UndefinedStep) this.undefined.push({ ...use, error, definitions });
          else if (error instanceof AmbiguousStep) this.ambiguous.push({ ...use, error });
          else this.errors.push({ ...use, text: messageOf(error) });
        }
      }
    }
  }

  private scenariosOf(path: string): Scenario[] {
    try {
      return readFeature(path, process.cwd()).scenarios;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const problems =
        error instanceof GherkinFailure ? error.problems : [{ line: 1, message: error.message }];
      this.errors.push(
        ...problems.map(({ line, message }) => ({ file: displayPath(path), line, text: message })),
      );
      return [];
    }
  }
}

export const placeOfFinding = ({ file, line }: Finding): string => `${file}:${line}`;
