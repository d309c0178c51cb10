/**
 * A number that a JavaScript number would respell or round, such as `1.10` or `9007199254740993`.
 */
export class SpelledNumber {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export type JsonNumber = number | SpelledNumber;
export type JsonScalar = null | boolean | string | JsonNumber;
/** A Map keeps numeric keys in their written order and has no inherited ones. */
export type JsonObject = Map<string, Json>;
export type JsonContainer = Json[] | JsonObject;
export type Json = JsonScalar | Json[] | JsonObject;

export const MAX_DEPTH = 1000;

export const isNumber = (value: unknown): value is JsonNumber =>
  typeof value === "number" || value instanceof SpelledNumber;
export const isObject = (value: unknown): value is JsonObject => value instanceof Map;
export const isContainer = (value: unknown): value is JsonContainer =>
  Array.isArray(value) || isObject(value);
export const sizeOf = (container: JsonContainer): number =>
  isObject(container) ? container.size : container.length;
export const isEmptyContainer = (value: unknown): boolean =>
  isContainer(value) && sizeOf(value) === 0;

export function numberFrom(text: string): JsonNumber {
  const value = Number(text);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER && String(value) === text
    ? value
    : new SpelledNumber(text);
}

/** The value under a key of an object, or at a position of a list. */
export function childOf(parent: Json | undefined, key: string): Json | undefined {
  if (isObject(parent)) return parent.get(key);
  return Array.isArray(parent) && /^(0|[1-9]\d*)$/.test(key) ? parent[Number(key)] : undefined;
}

/** The kind of a value, with its article. */
export function kindOf(value: Json): string {
  if (value === null) return "null";
  if (isContainer(value)) return isObject(value) ? "an object" : "a list";
  return isNumber(value) ? "a number" : `a ${typeof value}`;
}
