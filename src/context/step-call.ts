import { jsonOf } from "../assertions/body";
import { Failure } from "../errors/failure";
import type { StepText } from "../gherkin/feature";
import type { HttpResponse } from "../http/messages";
import type { Json } from "../json/value";
import type { ScenarioState } from "./scenario-state";
import { DataTable } from "./table";

/** The sentence inside a wrapping one. */
export interface InnerStep {
  isAssertion: boolean;
  /** It looks at no response, so waiting for it sends nothing. */
  waits: boolean;
  /** Renders its arguments, and returns the way to run it. */
  prepare(): Promise<() => Promise<void>>;
}

/** A step's function, and its arguments as they are written. */
export interface MatchedStep {
  definition: { run: unknown };
  args: readonly unknown[];
  inner?: MatchedStep;
}

/** Runs other sentences inside this one. */
export interface Nested {
  /** Throws if the step has no single definition. */
  match(step: StepText): MatchedStep;
  run(step: StepText): Promise<void>;
}

interface Details {
  /** The step before its templates were rendered. */
  written?: StepText;
  /** The names of the arguments that have no quotes. */
  bare?: readonly string[];
  inner?: InnerStep;
  nested?: Nested;
}

function tableOf({ table }: StepText): DataTable {
  if (!table) throw new Failure("This step needs a table: rows such as | a | b | under it.");
  return new DataTable(table);
}

/** One call of a built-in step: the scenario's state, and what stands under the sentence. */
export class StepCall {
  constructor(
    readonly state: ScenarioState,
    /** With its doc string and table rendered. */
    readonly step: StepText,
    private readonly details: Details = {},
  ) {}

  get response(): HttpResponse {
    return this.state.response;
  }

  get json(): Json {
    return jsonOf(this.response);
  }

  get docString(): string {
    if (this.step.docString === undefined)
      throw new Failure('This step needs a doc string: lines between """ and """ under it.');
    return this.step.docString;
  }

  /** The doc string before its templates were rendered. */
  get writtenDocString(): string {
    return this.details.written?.docString ?? this.docString;
  }

  get table(): DataTable {
    return tableOf(this.step);
  }

  /** The table before its templates were rendered. */
  get writtenTable(): DataTable {
    return tableOf(this.details.written ?? this.step);
  }

  /** Only a definition that declares `wraps` has one. */
  get inner(): InnerStep {
    return this.details.inner as InnerStep;
  }

  get nested(): Nested {
    return this.details.nested as Nested;
  }

  isBare(argument: string): boolean {
    return this.details.bare?.includes(argument) ?? false;
  }
}
