import { jsonOf } from "../assertions/body";
import { Failure } from "../errors/failure";
import type { StepText } from "../gherkin/feature";
import type { HttpResponse } from "../http/messages";
import type { Json } from "../json/value";
import type { Helper } from "./place";
import type { ScenarioState } from "./scenario-state";
import { DataTable } from "./table";

/** How `within` repeats a check. `waits`: it looks at no response, so nothing need be sent. */
export type Retry = (check: () => Promise<void>, waits: boolean) => Promise<void>;

/** The step inside a wrapping one. */
export interface InnerStep {
  isAssertion: boolean;
  /** Renders its arguments, and returns the way to run it. */
  prepare(retry?: Retry): Promise<() => Promise<void>>;
}

/** A step's definition, and its arguments as they are written. */
export interface MatchedStep {
  text: string;
  definition: {
    run: unknown;
    keyword: string;
    origin?: string;
    task?: string;
    waits?: boolean;
    helper?: Helper;
  };
  args: readonly unknown[];
  inner?: MatchedStep;
}

/** Runs other steps inside this one. */
export interface Nested {
  /** Throws if the step has no single definition. */
  match(step: StepText): MatchedStep;
  run(step: StepText, retry?: Retry): Promise<void>;
}

interface Details {
  /** The step before its templates were rendered. */
  written?: StepText;
  /** The names of the arguments that have no quotes. */
  bare?: readonly string[];
  inner?: InnerStep;
  nested?: Nested;
  retry?: Retry;
}

function tableOf({ table }: StepText): DataTable {
  if (!table) throw new Failure("This step needs a table: rows such as | a | b | under it.");
  return new DataTable(table);
}

/** One call of a built-in step: the scenario's state, and its doc string or table. */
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

  /** Set for a Gherkin step under `within`, which chooses what to repeat. */
  get retry(): Retry | undefined {
    return this.details.retry;
  }

  isBare(argument: string): boolean {
    return this.details.bare?.includes(argument) ?? false;
  }
}
