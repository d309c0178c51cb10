import { jsonOf } from "../assertions/body";
import { toSandbox, viewResponse } from "../client/api-response";
import { Failure } from "../errors/failure";
import type { StepText } from "../gherkin/feature";
import type { HttpResponse } from "../http/messages";
import type { Json } from "../json/value";
import type { ScenarioState } from "./scenario-state";
import { DataTable } from "./table";
import type { ApiResponse, ScenarioContext, Table } from "./types";

/** The sentence inside a wrapping one. */
export interface InnerStep {
  isAssertion: boolean;
  /** Renders its arguments, and returns the way to run it. */
  prepare(): () => Promise<void>;
}

/** What a built-in step works with: the user's context, before it is turned into plain values. */
export class StepCall {
  constructor(
    readonly state: ScenarioState,
    /** With its doc string and table rendered. */
    readonly step: StepText,
    private readonly written = step,
    readonly inner?: InnerStep,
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

  get table(): DataTable {
    if (!this.step.table)
      throw new Failure("This step needs a table: rows such as | a | b | under it.");
    return new DataTable(this.step.table);
  }

  /** The table before its templates were rendered. */
  get writtenTable(): DataTable {
    return new StepCall(this.state, this.written).table;
  }
}

/** Stands in for what is not there, and fails on first use. So `({ response }) => …` is harmless in a hook. */
function failingOnUse<Value extends object>(read: () => unknown): Value {
  return new Proxy({} as Value, {
    get: (_target, key) =>
      key === "then" || typeof key === "symbol" ? undefined : Reflect.get(read() as object, key),
  });
}

export function contextForUser(
  context: StepCall,
  runStep: (step: StepText) => Promise<void>,
): ScenarioContext {
  const { state, step } = context;
  const readTooEarly = (): unknown => {
    if (!state.latest) return state.response;
    throw new Failure(
      '"response" was read before the request was sent. Use what request.send() returns, or read context.response afterwards.',
    );
  };
  const user: ScenarioContext = {
    ...state.shared(),
    get response() {
      return state.latest
        ? viewResponse(state.response, state.suite)
        : failingOnUse<ApiResponse>(readTooEarly);
    },
    get hasResponse() {
      return Boolean(state.latest);
    },
    get docString() {
      return context.docString;
    },
    table: step.table ? context.table : failingOnUse<Table>(() => context.table),
    step: (text, argument) =>
      runStep({
        text: text.trim(),
        ...(typeof argument === "string"
          ? { docString: argument }
          : { table: argument?.map((row) => row.map(String)) }),
      }),
    cleanup: state.listener.cleanup,
  };
  // Spreading the context must not read a doc string that is not there.
  return toSandbox(
    Object.defineProperty(user, "docString", { enumerable: step.docString !== undefined }),
  );
}
