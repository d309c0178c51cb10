import { decimalOf } from "../../json/numbers";
import { isNumber, type JsonNumber } from "../../json/value";
import { memoize } from "../../util/memoize";
import { Predicate, type Expected } from "./expected";

// Two of Jest's matchers may have one label and differ all the same.
const predicateIds = new WeakMap<Predicate, number>();
let predicates = 0;

function numberFingerprint(value: JsonNumber): string {
  const { sign, digits, exponent } = decimalOf(value);
  return `${sign}.${digits}e${exponent}`;
}

/**
 * The same for values that are equal, whatever the order of their keys or their numbers' spelling.
 */
export function fingerprint(value: Expected): string {
  if (value instanceof Predicate) return `@${memoize(predicateIds, value, () => predicates++)}`;
  if (isNumber(value)) return numberFingerprint(value);
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (!(value instanceof Map)) return JSON.stringify(value);
  const entries: string[] = [];
  for (const [key, child] of value) entries.push(JSON.stringify(key) + fingerprint(child));
  return `{${entries.sort().join()}}`;
}
