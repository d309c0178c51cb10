import { not, verify, type Verdict } from "../assertions/verdict";
import { checkedParts, type CheckedPart } from "../client/checked-parts";
import { warnAt } from "../context/place";
import type { StepCall } from "../context/step-call";
import type { BuiltInOptions, Definition, Keyword } from "../dsl/definitions";
import { behatPattern, type StepPattern } from "../dsl/patterns";
import type { StepArguments, StepFunction } from "../dsl/types";
import { noteCheckedFields } from "./checked-fields";

type Sentence = string | StepPattern;
type Check<Pattern> = (
  call: StepCall,
  ...args: StepArguments<Pattern>
) => Verdict | Promise<Verdict>;

/** The folders of steps, and the headings that they are listed under. */
export const TASKS = {
  sending: "Sending",
  authentication: "Authentication",
  status: "Status",
  headers: "Headers",
  body: "The body as text",
  json: "JSON",
  xml: "XML",
  snapshots: "Snapshots",
  variables: "Variables",
  streams: "Event streams and WebSockets",
  flow: "Waiting, cleaning up, reusing and printing",
};

/**
 * Field coverage runs these tasks' checks again, so they are synchronous and have no side effects.
 */
const READ_THE_BODY = [TASKS.json, TASKS.body];

/** The part of the latest response that a task's checks look at. */
const PARTS: Partial<Record<keyof typeof TASKS, CheckedPart>> = {
  status: "status",
  headers: "headers",
  body: "body",
  json: "body",
  xml: "body",
};

function isNegative(sentence: Sentence, { negative }: BuiltInOptions, args: unknown[]): boolean {
  if (typeof negative === "function") return negative(...(args as string[]));
  const wording = typeof sentence === "string" ? sentence : sentence.source;
  return negative ?? /\b(not|empty)\b/.test(wording);
}

/** The built-in steps, in the order in which they are tried and listed. */
export const definedSteps: Definition[] = [];

/**
 * The Given, When and Then for the steps of one task. A service names its own heading. A string
 * is a Behat pattern, as in users' steps.
 */
export function stepsFor(task: keyof typeof TASKS | { heading: string }) {
  const heading = typeof task === "string" ? TASKS[task] : task.heading;
  const part = typeof task === "string" ? PARTS[task] : undefined;
  const definer =
    (keyword: Keyword) =>
    <Pattern extends Sentence>(
      sentence: Pattern,
      options: BuiltInOptions,
      run: StepFunction<Pattern, StepCall>,
    ): void => {
      const pattern =
        typeof sentence === "string" ? behatPattern(sentence) : (sentence as StepPattern);
      definedSteps.push({
        ...options,
        keyword,
        pattern,
        task: heading,
        run: run as unknown as Definition["run"],
      });
    };
  const Then = definer("Then");

  /** A Then that passes if its check holds. */
  function Check<Pattern extends Sentence>(
    sentence: Pattern,
    options: BuiltInOptions,
    check: Check<Pattern>,
  ): void {
    Then(sentence, options, async (call, ...args) => {
      const verdict = await check(call, ...args);
      verify(verdict);
      const nearMiss = verdict.nearMiss?.();
      if (nearMiss) warnAt(call.state, "near miss", nearMiss);
      const { latest } = call.state;
      if (part && latest && !isNegative(sentence, options, args))
        checkedParts(latest.exchange.response).add(part);
      if (READ_THE_BODY.includes(heading))
        noteCheckedFields(call, args, () => check(call, ...args) as Verdict);
    });
  }

  /**
   * A Check, and the opposite step, in which `words` read `opposite`. Whatever makes the check
   * throw fails both.
   */
  function CheckAndOpposite<Pattern extends string>(
    sentence: Pattern,
    [words, opposite]: [string, string],
    options: BuiltInOptions & { recommendsOpposite?: boolean },
    check: Check<Pattern>,
  ): void {
    Check(sentence, options, check);
    const reversed = {
      ...options,
      description: `The opposite of \`${sentence}\`.`,
      recommended: options.recommendsOpposite,
      example: options.example.replace(words, opposite),
    };
    Check(sentence.replace(words, opposite) as Pattern, reversed, (call, ...args) => {
      const verdict = check(call, ...args);
      return verdict instanceof Promise ? verdict.then(not) : not(verdict);
    });
  }

  return { Given: definer("Given"), When: definer("When"), Then, Check, CheckAndOpposite };
}

export const IS_NOT: [string, string] = [" is", " is not"];
export const SHOULD_NOT: [string, string] = ["should", "should not"];

/** An example with a doc string. */
export const withText = (sentence: string, text: string): string =>
  `${sentence}\n"""\n${text}\n"""`;

/** An example with a table. */
export function withRows(sentence: string, ...rows: string[][]): string {
  const pad = (cell: string, column: number): string =>
    cell.padEnd(Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return [sentence, ...rows.map((row) => `| ${row.map(pad).join(" | ")} |`)].join("\n");
}
