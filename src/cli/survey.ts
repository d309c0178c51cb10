import { AmbiguousStep, innermostOf, type Definitions, type Match } from "../dsl/definitions";
import { isDefined } from "../dsl/is-defined";
import { generalise } from "../dsl/suggestions";
import { Failure, messageOf } from "../errors/failure";
import { GherkinFailure, type SyntaxProblem } from "../errors/gherkin-failure";
import { UndefinedStep } from "../errors/undefined-step";
import { displayPath } from "../files/paths";
import { readFeature, type Feature, type Scenario, type Step } from "../gherkin/feature";
import { mistakesIn } from "../gherkin/mistakes";
import { readTagFilter } from "../gherkin/tags";
import { isHelper } from "../jest/selection";
import { memoize } from "../util/memoize";
import type { StepsOfProject } from "./jest-projects";
import { unfilledHooks, unfilledStep, unfilledTransforms } from "./unfilled";

export interface Finding {
  file: string;
  line: number;
  text: string;
}

export interface StepUse extends Finding {
  scenario: Scenario;
  step: Step;
}

/** What keeps one scenario from running. */
export interface Obstacles {
  /** The patterns of the steps that are still to be written. */
  steps: Set<string>;
  hasHookStub: boolean;
  hasError: boolean;
}

export const placeOfFinding = ({ file, line }: Finding): string => `${file}:${line}`;

/**
 * What reading feature files finds, without running them. Each example row and each use of a
 * Background counts. A scenario that several suites select counts once.
 */
export class Survey {
  steps = 0;
  /** The steps that are defined, and no stub. */
  readySteps = 0;
  readonly matched: (StepUse & { match: Match })[] = [];
  readonly undefined: (StepUse & { error: UndefinedStep; definitions: Definitions })[] = [];
  readonly ambiguous: (StepUse & { error: AmbiguousStep })[] = [];
  /** The built-in steps that need an option which their project does not set. */
  readonly unconfigured: (StepUse & { match: Match; option: string })[] = [];
  readonly obstacles = new Map<Scenario, Obstacles>();
  private readonly seen = new Set<Scenario>();
  private readonly features = new Map<string, Feature | undefined>();
  private readonly distinctErrors = new Map<string, Finding>();
  private readonly distinctStubs = new Map<string, Finding>();

  /** `migrate` has its own advice on options that are not set. */
  constructor(private readonly rules = { missingOptionIsError: true }) {}

  get scenarios(): number {
    return this.obstacles.size;
  }

  get errors(): Finding[] {
    return [...this.distinctErrors.values()];
  }

  /** The unfilled stubs that the scenarios would run into. */
  get stubs(): Finding[] {
    return [...this.distinctStubs.values()];
  }

  addError({ file, line, text }: Finding): void {
    this.distinctErrors.set(`${file}:${line} ${text}`, { file, line, text });
  }

  /** A step file in Gherkin may have been found to be broken already. */
  addLoadFailure(failure: Finding): void {
    if (!this.errors.some((error) => placeOfFinding(error) === placeOfFinding(failure)))
      this.addError(failure);
  }

  add(path: string, steps: StepsOfProject, tags?: string, hasHelpers = false): void {
    const feature = memoize(this.features, path, () => this.read(path));
    if (!feature) return;
    const mistakes = mistakesIn(feature, (text) => isDefined(steps.definitions, text), tags);
    this.addProblems(path, mistakes);

    const isWanted = tags ? readTagFilter(tags) : () => true;
    // Any scenario may run a helper, whatever the helper's tags.
    const mayRun = (scenario: Scenario): boolean =>
      (isWanted(scenario.tags) || (hasHelpers && isHelper(scenario))) && !this.seen.has(scenario);
    // A file of helpers alone is checked, and not counted.
    const counts = !(hasHelpers && feature.scenarios.every(isHelper));
    const before = { steps: this.steps, readySteps: this.readySteps };
    for (const scenario of feature.scenarios.filter(mayRun)) {
      const obstacles = this.addScenario(displayPath(path), scenario, steps);
      obstacles.hasError ||= mistakes.length > 0;
      if (counts) this.obstacles.set(scenario, obstacles);
    }
    if (!counts) Object.assign(this, before);
  }

  private addScenario(file: string, scenario: Scenario, steps: StepsOfProject): Obstacles {
    const obstacles = { steps: new Set<string>(), hasHookStub: false, hasError: false };
    this.seen.add(scenario);
    this.addHookStubs(unfilledHooks(steps.registry, scenario), obstacles);
    for (const step of scenario.steps)
      this.addStep({ file, line: step.line, text: step.text, scenario, step }, steps, obstacles);
    return obstacles;
  }

  private addStep(
    use: StepUse,
    { definitions, registry, services }: StepsOfProject,
    obstacles: Obstacles,
  ): void {
    this.steps++;
    const match = this.match(use, definitions, obstacles);
    if (!match) return;
    const innermost = innermostOf(match);
    const option = innermost.definition.needs;
    if (option !== undefined && !services.includes(option)) {
      obstacles.hasError = true;
      return this.addUnconfigured({ ...use, match: innermost, option });
    }
    this.matched.push({ ...use, match });
    this.addHookStubs(unfilledTransforms(registry, match, use.step), obstacles);
    const stub = unfilledStep(match);
    if (stub) {
      this.addStub(stub);
      obstacles.steps.add(stub.text);
    } else this.readySteps++;
  }

  private addUnconfigured(use: Survey["unconfigured"][number]): void {
    this.unconfigured.push(use);
    const text = `This step needs the "${use.option}" option, which is not set: ${use.text}`;
    if (this.rules.missingOptionIsError) this.addError({ ...use, text });
  }

  /** Notes why, if there is no match. */
  private match(use: StepUse, definitions: Definitions, obstacles: Obstacles): Match | undefined {
    try {
      return definitions.match(use.text);
    } catch (error) {
      if (error instanceof UndefinedStep) {
        this.undefined.push({ ...use, error, definitions });
        obstacles.steps.add(generalise(error.text).pattern);
        return undefined;
      }
      obstacles.hasError = true;
      if (error instanceof AmbiguousStep) this.ambiguous.push({ ...use, error });
      else this.addError({ ...use, text: messageOf(error) });
      return undefined;
    }
  }

  private addHookStubs(stubs: Finding[], obstacles: Obstacles): void {
    for (const stub of stubs) this.addStub(stub);
    obstacles.hasHookStub ||= stubs.length > 0;
  }

  private addStub(stub: Finding): void {
    this.distinctStubs.set(`${placeOfFinding(stub)} ${stub.text}`, stub);
  }

  private addProblems(path: string, problems: SyntaxProblem[]): void {
    for (const { line, message } of problems) {
      this.addError({ file: displayPath(path), line, text: message });
    }
  }

  private read(path: string): Feature | undefined {
    try {
      return readFeature(path, process.cwd());
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const inWholeFile = [{ line: 1, message: error.message }];
      this.addProblems(path, error instanceof GherkinFailure ? error.problems : inWholeFile);
      return undefined;
    }
  }
}
