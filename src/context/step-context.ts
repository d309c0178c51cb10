import { jsonOf } from "../assertions/body";
import type { StepText } from "../gherkin/feature";
import type { HttpResponse } from "../http/messages";
import type { Json } from "../json/value";
import { Failure } from "../text/failure";
import { handOver, viewResponse } from "./api-response";
import { DataTable } from "./table";
import type { ApiResponse, ScenarioContext, Table } from "./types";
import type { World } from "./world";

/** The sentence inside a wrapping one. */
export interface InnerStep {
  isAssertion: boolean;
  /** Renders its arguments, and returns the way to run it. */
  prepare(): () => Promise<void>;
}

/** What a built-in step works with: the user's context, before it is turned into plain values. */
export class StepContext {
  constructor(
    readonly world: World,
    /** With its doc string and table rendered. */
    readonly step: StepText,
    private readonly written = step,
    readonly inner?: InnerStep,
  ) {}

  get response(): HttpResponse {
    return this.world.response;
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
    if (!this.step.table) throw new Failure("This step needs a table: rows such as | a | b | under it.");
    return new DataTable(this.step.table);
  }

  /** The table before its templates were rendered. */
  get writtenTable(): DataTable {
    return new StepContext(this.world, this.written).table;
  }
}

/** Stands in for what is not there, and fails on first use. So `({ response }) => …` is harmless in a hook. */
function failingOnUse<Value extends object>(read: () => unknown): Value {
  return new Proxy({} as Value, {
    get: (_target, key) => (key === "then" || typeof key === "symbol" ? undefined : Reflect.get(read() as object, key)),
  });
}

export function contextForUser(context: StepContext, runStep: (step: StepText) => Promise<void>): ScenarioContext {
  const { world, step } = context;
  const readTooEarly = (): unknown => {
    if (!world.latest) return world.response;
    throw new Failure(
      '"response" was read before the request was sent. Use what request.send() returns, or read context.response afterwards.',
    );
  };
  const user: ScenarioContext = {
    ...world.shared(),
    get response() {
      return world.latest ? viewResponse(world.response, world.suite) : failingOnUse<ApiResponse>(readTooEarly);
    },
    get hasResponse() {
      return Boolean(world.latest);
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
    cleanup: world.listener.cleanup,
  };
  // Spreading the context must not read a doc string that is not there.
  return handOver(Object.defineProperty(user, "docString", { enumerable: step.docString !== undefined }));
}
