import { presetJson } from "../assertions/body";
import { HttpResponse } from "../http/messages";
import { approximate, isWrittenWhole, parseNumber } from "../json/numbers";
import { printJson } from "../json/print";
import { isEmptyContainer, isNumber, isObject, type Json, type JsonContainer } from "../json/value";
import { lazy } from "../util/memoize";
import { isField, type Change } from "./fields";

/** Too long for most limits, and in no usual format. */
const ODD_STRING = "~ zZ ?".repeat(50);
export const FILLED_KEY = "zZ";
/** A prime that fits 32 bits. */
const LARGE = 2_000_000_011;

/** Makes the items of a list neither rise nor fall, for the checks of their order. */
const wobble = (position: number): number => [1, 0, 2][position % 3] ?? 0;

function farNumber(value: Json, sign: number, position: number): Json {
  if (!isNumber(value)) return value;
  const magnitude = Math.abs(approximate(value));
  const far = magnitude < LARGE / 2 ? LARGE : Math.min(Math.round(magnitude) * 1000, 1e300);
  return sign * (far + 2 * wobble(position) + (isWrittenWhole(value) ? 0 : 0.5));
}

const more: Change = (value, _field, position) => {
  if (typeof value === "string") return wobble(position) + ODD_STRING;
  return typeof value === "boolean" ? !value : farNumber(value, 1, position);
};

const less: Change = (value, _field, position) =>
  typeof value === "string" ? "" : farNumber(value, -1, position);

/** Other values of each field's type. Between them they break an equality, a pattern or a limit. */
export const OTHER_VALUES = [more, less];

/** Null, `[]` and `{}`, which have no other value of a type that the body tells. */
export const isBlank = (value: Json): boolean => value === null || isEmptyContainer(value);

/** Each puts a value of one type in place of null, or into an empty list or object. */
export const FILLINGS = [ODD_STRING, LARGE, LARGE + 0.5, true, [], new Map()].map(
  (filling: Json): Change =>
    (value) => {
      if (!isBlank(value)) return value;
      if (value === null) return filling;
      return isObject(value) ? new Map([[FILLED_KEY, filling]]) : [filling];
    },
);

/** The value that a negative check names, which is the only one that fails it. */
export const namedValue =
  (text: string): Change =>
  (value) => {
    if (isNumber(value)) return parseNumber(text) ?? value;
    return typeof value === "string" ? text : value;
  };

/** The new JSON of each field in written order, or undefined where it has not changed. */
function changesIn(original: Json, changed: Json, found: (string | undefined)[] = []) {
  if (isField(original)) {
    found.push(original === changed ? undefined : printJson(changed));
    return found;
  }
  const others = [...(changed as JsonContainer).values()];
  for (const [index, child] of [...(original as JsonContainer).values()].entries())
    changesIn(child, others[index] ?? null, found);
  return found;
}

const KEY_OR_FIELD = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|\[\s*\]|\{\s*\}|[\w.+-]+/g;

/** The body's own text with the changes in it, so that nothing else in it differs. */
export function changedText(text: string, original: Json, changed: Json): string {
  const changes = changesIn(original, changed).values();
  return text.replace(KEY_OR_FIELD, (token, colon?: string) =>
    colon ? token : (changes.next().value ?? token),
  );
}

/** A response with another body, whose text is written only if a check asks for it. */
export class Variant extends HttpResponse {
  private readonly written: () => string;

  constructor(original: HttpResponse, json: Json, write: () => string) {
    super({ ...original, bytes: Buffer.alloc(0) });
    this.written = lazy(write);
    presetJson(this, json);
  }

  override get text(): string {
    return this.written();
  }

  override get bytes(): Buffer {
    return Buffer.from(this.text);
  }
}
