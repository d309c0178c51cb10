import { Failure } from "../../errors/failure";
import { showJson } from "../../json/print";
import { kindOf, type Json } from "../../json/value";
import { memoize } from "../../util/memoize";
import { wrongKind, type JsonNode } from "../nodes";
import type { Difference, Verdict } from "../verdict";
import { comparisonVerdict, Findings } from "./findings";
import { fingerprint } from "./fingerprint";

/** The items that one list has more often than the other. Their order does not count. */
function findUnpairedItems(expected: Json[], actual: Json[]): Difference[] {
  const unpaired = new Map<string, Json[]>();
  for (const item of expected) memoize(unpaired, fingerprint(item), () => []).push(item);
  const findings = new Findings();
  const extra = [...actual.entries()].filter(
    ([, item]) => unpaired.get(fingerprint(item))?.pop() === undefined,
  );
  for (const items of unpaired.values())
    for (const item of items) findings.add(() => `lacks the item ${showJson(item)}`);
  for (const [index, item] of extra) findings.unexpected(index, item);
  return findings.differences;
}

export function hasExactlyItems(node: JsonNode, expected: Json): Verdict {
  if (!Array.isArray(expected))
    throw new Failure(`The doc string must be a JSON list, and it is ${kindOf(expected)}.`);
  if (!Array.isArray(node.value)) throw wrongKind(node, "a list");
  return comparisonVerdict(node.name, "equal", expected, findUnpairedItems(expected, node.value));
}
