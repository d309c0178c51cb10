import { Failure } from "../errors/failure";
import { memoize } from "../util/memoize";
import { userArray, userObject } from "../util/realm";
import { pathOf } from "./node-path";
import { approximate, isWrittenWhole } from "./numbers";
import { JsonDepthError } from "./parse";
import {
  isContainer,
  isObject,
  MAX_DEPTH,
  numberFrom,
  SpelledNumber,
  type Json,
  type JsonContainer,
} from "./value";

/** Plain values for the user's code, with a `bigint` for an integer that a number cannot hold. */
export function toPlain(value: Json): unknown {
  if (Array.isArray(value)) return userArray(value.map(toPlain));
  if (isObject(value))
    return userObject(Array.from(value, ([key, child]) => [key, toPlain(child)]));
  if (!(value instanceof SpelledNumber)) return value;
  return isWrittenWhole(value) && !Number.isSafeInteger(approximate(value))
    ? BigInt(value.text)
    : approximate(value);
}

function approximateAll(value: Json): unknown {
  if (Array.isArray(value)) return value.map(approximateAll);
  if (isObject(value))
    return Object.fromEntries(Array.from(value, ([key, child]) => [key, approximateAll(child)]));
  return value instanceof SpelledNumber ? approximate(value) : value;
}

const approximations = new WeakMap<JsonContainer, unknown>();

/**
 * What `JSON.parse` would give, for libraries that need it. It is shared, so nobody may change it.
 */
export function toApproximate(value: Json): unknown {
  return isContainer(value)
    ? memoize(approximations, value, () => approximateAll(value))
    : approximateAll(value);
}

export type JsonWith<Leaf> = Json | Leaf | JsonWith<Leaf>[] | Map<string, JsonWith<Leaf>>;

interface Conversion<Leaf> {
  /** Takes over values that are no JSON, such as asymmetric matchers. */
  leaf?: (value: object) => Leaf | undefined;
  /** An undefined property is left out, as `JSON.stringify` does, unless this is set. */
  refuseUndefined?: boolean;
}

const typeTag = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const describeNonJson = (value: unknown): string =>
  value === undefined || typeof value === "number" ? String(value) : `a ${typeTag(value)}`;

/**
 * The JSON form of the user's value. What `JSON.stringify` would quietly turn into something else
 * is refused.
 */
export function fromPlain<Leaf = never>(
  root: unknown,
  what: string,
  { leaf, refuseUndefined }: Conversion<Leaf> = {},
): JsonWith<Leaf> {
  const keys: (string | number)[] = [];
  const convertChild = (key: string | number, child: unknown): JsonWith<Leaf> => {
    if (keys.push(key) > MAX_DEPTH) throw new JsonDepthError();
    const converted = convert(child);
    keys.pop();
    return converted;
  };
  const refuse = (found: string): never => {
    const place = keys.length > 0 ? ` at ${pathOf(keys)}` : "";
    throw new Failure(`${what} is not JSON: it has ${found}${place}.`);
  };
  const convertObject = (value: object): JsonWith<Leaf> => {
    const special = leaf?.(value);
    if (special !== undefined) return special;
    if ("toJSON" in value && typeof value.toJSON === "function") return convert(value.toJSON());
    if (typeTag(value) !== "Object") return refuse(`a ${typeTag(value)}`);
    const entries = Object.entries(value).filter(
      ([, child]) => refuseUndefined || child !== undefined,
    );
    return new Map(entries.map(([key, child]) => [key, convertChild(key, child)]));
  };
  const convert = (value: unknown): JsonWith<Leaf> => {
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "bigint" || Number.isFinite(value)) return numberFrom(String(value));
    if (Array.isArray(value)) return Array.from(value, (item, index) => convertChild(index, item));
    return typeof value === "object" ? convertObject(value) : refuse(describeNonJson(value));
  };
  return convert(root);
}

/** A copy of plain data, with `change` applied to each string in it. */
export function mapStrings<Value>(value: Value, change: (text: string) => unknown): Value {
  if (typeof value === "string") return change(value) as Value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => mapStrings(item, change)) as Value;
  const entries = Object.entries(value).map(([key, child]: [string, unknown]) => [
    key,
    mapStrings(child, change),
  ]);
  return Object.fromEntries(entries) as Value;
}
