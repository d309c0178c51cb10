import type { Json, JsonNumber, JsonScalar } from "../json/value";
import type { PatternReader } from "../pcre/pattern";

/** How a JSON value is read where a check needs a string, a number or a size. */
export interface ValueRules {
  /** Whether the value equals a step's argument, which is always a string. */
  equals(value: Json, text: string): boolean;
  /** Undefined, here and below, means that the value cannot be read so. */
  asText(value: JsonScalar): string | undefined;
  asNumber(value: Json): JsonNumber | undefined;
  sizeOf(value: Json): number | undefined;
  isInteger(value: JsonNumber): boolean;
  compareNumbers(a: JsonNumber, b: JsonNumber): number;
  readPattern: PatternReader;
}
