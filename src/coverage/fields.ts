// The fields of a body are its scalars and its empty lists and objects, named as in `rows[].n`.
import { childPath } from "../json/node-path";
import { isContainer, isObject, sizeOf, type Json } from "../json/value";

/** Of a longer list, only this many items at each end are looked at. */
const SAMPLE = 100;
export const ROOT = "(root)";

/** Gives a field's new value. `position` is its item's in the nearest list. */
export type Change = (value: Json, field: string, position: number) => Json;

export const isField = (value: Json): boolean => !isContainer(value) || sizeOf(value) === 0;

function sampledPositions(length: number, wanted: number[]): Iterable<number> {
  const first = Array.from({ length: Math.min(length, SAMPLE) }, (_, index) => index);
  if (length <= SAMPLE) return first;
  const last = first.map((index) => length - 1 - index);
  return new Set([...first, ...last, ...wanted.filter((index) => index < length)]);
}

/** A copy with its fields changed. `positions` are looked at in a list of any length. */
export function changeFields(root: Json, change: Change, positions: number[] = []): Json {
  const walk = (value: Json, path: string, position: number): Json => {
    if (isField(value)) return change(value, path || ROOT, position);
    if (isObject(value)) {
      const copy = new Map<string, Json>();
      for (const [key, child] of value) copy.set(key, walk(child, childPath(path, key), position));
      return copy;
    }
    const copy = [...(value as Json[])];
    for (const index of sampledPositions(copy.length, positions))
      copy[index] = walk(copy[index] ?? null, `${path}[]`, index);
    return copy;
  };
  return walk(root, "", 0);
}

export function fieldsOf(root: Json): string[] {
  const fields = new Set<string>();
  changeFields(root, (value, field) => {
    fields.add(field);
    return value;
  });
  return [...fields];
}
