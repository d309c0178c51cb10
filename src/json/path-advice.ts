import { Failure } from "../errors/failure";
import { clip, quote } from "../text/words";
import { childOf, isObject, type Json } from "./value";

type Step = string | number;

/** One step, as JSONPath writes it. */
function segmentOf(step: Step): string {
  if (typeof step === "number") return `[${step}]`;
  return /^[\p{L}_][\p{L}\d_]*$/u.test(step) ? `.${step}` : `['${step.replace(/['\\]/g, "\\$&")}']`;
}

const segmentsOf = (steps: readonly Step[]): string => steps.map(segmentOf).join("");

/** The same, for a part that may be meant as a wildcard or a position. */
function guessSegment(part: string): string {
  if (part === "" || part === "*") return "[*]";
  return /^-?\d+$/.test(part) ? `[${part}]` : segmentOf(part);
}

/** The JSONPath that a malformed node path probably stands for. */
function guessJsonPath(path: string): string {
  const parts = path.matchAll(/(\.*)(?:\[(\?.*(?=\])|[^\]]*)\]?|([^.[\]]+))/g);
  const segments = Array.from(parts, ([, dots = "", selector, key = ""]) => {
    const isJsonPath = selector !== undefined && /^[?'"]|^[-\d:, ]+$/.test(selector);
    const segment = isJsonPath ? `[${selector}]` : guessSegment(selector ?? key);
    return dots.length > 1 ? segment.replace(/^\.?/, "..") : segment;
  });
  return `$${segments.join("")}`;
}

const advice = (jsonPath: string): string => `Did you mean the JSONPath ${clip(jsonPath)} ?`;

/** `parts` is the path without its `root`, and with dots for its arrows. */
export function malformedPath(path: string, parts: string): Failure {
  return new Failure(
    `${quote(path)} is not a node path, which is made of .key and [0] parts. ${advice(guessJsonPath(parts))}`,
  );
}

function meantInList(list: Json[], step: Step, rest: readonly Step[]): string | undefined {
  if (typeof step === "number") return undefined;
  if (/^(-?\d+|\*)$/.test(step)) return guessSegment(step) + segmentsOf(rest);
  const isInAnItem = list.some((item) => isObject(item) && item.has(step));
  return isInAnItem ? `[*]${segmentsOf([step, ...rest])}` : undefined;
}

function meantInObject(object: Map<string, Json>, steps: readonly Step[]): string | undefined {
  if (steps[0] === "*") return `[*]${segmentsOf(steps.slice(1))}`;
  let key = "";
  for (const [index, step] of steps.entries()) {
    key += index === 0 ? String(step).trim() : `.${step}`;
    if (object.has(key)) return segmentsOf([key, ...steps.slice(index + 1)]);
  }
  return undefined;
}

/** Such as `/items/0/pin`, if it leads to a node. */
function meantAsPointer(root: Json, step: Step): string | undefined {
  const keys = String(step).replace(/^#?\//, "").split("/");
  const node = keys.reduce<Json | undefined>(childOf, root);
  return node === undefined ? undefined : keys.map(guessSegment).join("");
}

/**
 * Fails if the path ends at `value` only because of how it is written, as `items.0` does at a
 * list. Left alone, such a node would never exist, and a check for its absence would never fail.
 */
export function refuseNearMiss(path: string, taken: Step[], value: Json, left: Step[]): void {
  const [step = "", ...rest] = left;
  let meant: string | undefined;
  if (Array.isArray(value)) meant = meantInList(value, step, rest);
  else if (isObject(value)) meant = meantInObject(value, left);
  meant ??= meantAsPointer(value, step);
  if (meant === undefined) return;
  throw new Failure(
    `The path ${quote(path)} cannot lead to a node as it is written. ${advice(`$${segmentsOf(taken)}${meant}`)}`,
  );
}
