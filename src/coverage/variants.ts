import { presetJson } from "../assertions/body";
import { HttpResponse } from "../http/messages";
import { approximate, isWrittenWhole, parseNumber } from "../json/numbers";
import { printJson } from "../json/print";
import { isNumber, isObject, type Json, type JsonContainer } from "../json/value";
import { lazy } from "../util/memoize";
import { isField, type Change } from "./fields";

/** Too long for most limits, and in no usual format. */
const ODD_STRING = "~ zZ ?".repeat(50);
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
  if (typeof value === "boolean") return !value;
  if (Array.isArray(value)) return [null];
  if (isObject(value)) return new Map([[ODD_STRING, null]]);
  // Null has no other value of its own type.
  return value === null ? ODD_STRING : farNumber(value, 1, position);
};

const less: Change = (value, _field, position) =>
  typeof value === "string" ? "" : farNumber(value, -1, position);

/** Other values of each field's type. Between them they break an equality, a pattern or a limit. */
export const OTHER_VALUES = [more, less];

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
