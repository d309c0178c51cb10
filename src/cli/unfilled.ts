// A stub is known by the error that it throws, so it counts as filled in once that is gone.
import type { Match } from "../dsl/definitions";
import type { Registry } from "../dsl/registry";
import { placeOf } from "../dsl/suggestions";
import type { Scenario, StepText } from "../gherkin/feature";

interface UserCode {
  run: (...args: never[]) => unknown;
  definedAt?: () => string | undefined;
}

export interface UnfilledStub {
  file: string;
  line: number;
  text: string;
}

const isUnfilled = ({ run, definedAt }: UserCode): boolean =>
  definedAt !== undefined && /throw new Error\(.This \w+ is not written yet\./.test(String(run));

function stubOf({ definedAt }: UserCode, text: string): UnfilledStub {
  const [, file = "step files", line = "1"] = /^(.*):(\d+)$/.exec(placeOf(definedAt?.())) ?? [];
  return { file, line: Number(line), text };
}

export function unfilledStep({ definition, inner }: Match): UnfilledStub | undefined {
  if (inner) return unfilledStep(inner);
  return isUnfilled(definition) ? stubOf(definition, definition.pattern.source) : undefined;
}

/** The unfilled hooks that would run in a scenario. */
export function unfilledHooks(registry: Registry, { tags }: Scenario): UnfilledStub[] {
  const hooks = {
    BeforeAll: registry.beforeAll,
    Before: registry.before,
    BeforeStep: registry.beforeStep,
    AfterStep: registry.afterStep,
    After: registry.after,
    AfterAll: registry.afterAll,
  };
  return Object.entries(hooks).flatMap(([name, list]) =>
    list
      .filter((hook) => isUnfilled(hook) && hook.appliesTo(tags))
      .map((hook) => stubOf(hook, `${name} hook`)),
  );
}

/** The unfilled transforms that would run on a step's arguments, cells or doc string. */
export function unfilledTransforms(
  registry: Registry,
  { args }: Match,
  step: StepText,
): UnfilledStub[] {
  const values = [...args, step.docString, ...(step.table?.flat() ?? [])];
  const strings = values.filter((value) => typeof value === "string");
  return registry.transforms
    .filter((transform) => isUnfilled(transform))
    .filter(({ pattern }) => strings.some((value) => value.search(pattern) >= 0))
    .map((transform) => stubOf(transform, `transform /${transform.pattern.source}/`));
}
