// A snapshot keeps numbers and booleans such as `total_tokens`. Hidden, they could change unseen.
import type { NamedValue } from "./formats/format";
import type { SecretNames } from "./names";
import type { Span } from "./spans";

const SCALAR = String.raw`-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false`;
const ONLY_SCALAR = new RegExp(`^(?:${SCALAR})$`);
/** After a key of JSON, or alone on a line of it. */
const IN_JSON = new RegExp(String.raw`(?<=[^\\]": ?|^ {1,200})(?:${SCALAR})(?=[,}]|$)`, "gm");

/** Drops the `spans` over numbers and booleans, unless their own key is wholly a secret's name. */
export function sparingPlainNumbers(
  spans: Span[],
  { text, isJson }: { text: string; isJson: boolean },
  named: NamedValue[],
  names: SecretNames,
): Span[] {
  const isSpared = new Uint8Array(text.length);
  for (const { 0: scalar, index } of text.matchAll(IN_JSON))
    isSpared.fill(1, index, index + scalar.length);
  const scalars = named.filter(({ start, end }) => ONLY_SCALAR.test(text.slice(start, end)));
  // XML, YAML and forms have no types, so what reads as a number is one.
  for (const { start, end } of isJson ? [] : scalars)
    if (!/["']/.test(text.charAt(start - 1))) isSpared.fill(1, start, end);
  for (const { name, key = name, start, end } of scalars)
    if (names.isWhole(key)) isSpared.fill(0, start, end);
  return spans.filter(({ start, end }) => isSpared.subarray(start, end).includes(0));
}
