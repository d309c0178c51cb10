import { count, indent } from "../text/words";
import type { Obstacles, Survey } from "./survey";

const SHOWN = 5;

/** The step that brings the scenarios furthest. It counts for more where few others are missing. */
function mostUseful(missing: Set<string>[]): string | undefined {
  const weights = new Map<string, number>();
  for (const steps of missing) {
    for (const step of steps) weights.set(step, (weights.get(step) ?? 0) + 1 / steps.size);
  }
  return [...weights].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** Each line supposes that the steps above it are written. */
function stepsToWrite(blocked: Obstacles[]): string[] {
  const missing = blocked.map(({ steps }) => new Set(steps));
  const lines: string[] = [];
  for (let step = mostUseful(missing); step && lines.length < SHOWN; step = mostUseful(missing)) {
    const users = missing.filter((steps) => steps.delete(step));
    const freed = users.filter(({ size }) => size === 0).length;
    lines.push(`${step}  (in ${count(users.length, "scenario")}, frees ${freed})`);
  }
  return lines;
}

/** How much of the suite can run, and what would raise that most. Nothing, if all of it can. */
export function describeProgress({ obstacles, scenarios }: Survey): string[] {
  const sound = [...obstacles.values()].filter(({ hasError }) => !hasError);
  const complete = sound.filter(({ steps }) => steps.size === 0);
  const runnable = complete.filter(({ hasHookStub }) => !hasHookStub).length;
  if (runnable === scenarios) return [];

  const share = (amount: number): string => `${Math.floor((100 * amount) / scenarios)}%`;
  const lines = [`${runnable} of ${count(scenarios, "scenario")} (${share(runnable)}) can run.`];
  if (complete.length > runnable) {
    lines.push(
      `With the hooks and transforms filled in or deleted, ${complete.length} (${share(complete.length)}) can.`,
    );
  }
  const steps = stepsToWrite(sound);
  if (steps.length > 0) {
    lines.push("These steps would free the most, in this order:", indent(steps.join("\n")));
  }
  return [lines.join("\n")];
}
