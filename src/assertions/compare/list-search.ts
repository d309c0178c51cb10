import { approximate, numericValue } from "../../json/numbers";
import { showJson } from "../../json/print";
import {
  isContainer,
  isObject,
  type Json,
  type JsonContainer,
  type JsonScalar,
} from "../../json/value";
import { count } from "../../text/words";
import { memoize } from "../../util/memoize";
import { listDifferences, type Difference } from "../verdict";
import { isScalar, Predicate, showExpected, type Expected } from "./expected";
import { differencesOf, Findings, type Comparison } from "./findings";

/** Below this many comparisons, an index costs more than it saves. */
const INDEX_THRESHOLD = 2000;

/** Through this many lists within lists, a message goes on to the closest item. */
const EXPLAINED_DEPTH = 3;

/** Stands for any item of a list, in a way to a scalar. */
const ANY_ITEM = null;
type Way = (string | typeof ANY_ITEM)[];

interface Closest {
  index: number;
  differences: Difference[];
}

/** Scalars that are equal under any of our rules share a key. */
function coarseKey(value: JsonScalar): unknown {
  const number = numericValue(value);
  return number === undefined ? value : approximate(number);
}

function scalarsAlong(value: Json | undefined, way: Way, depth = 0): JsonScalar[] {
  if (value === undefined) return [];
  if (depth === way.length) return isContainer(value) ? [] : [value];
  const step = way[depth];
  if (typeof step === "string")
    return isObject(value) ? scalarsAlong(value.get(step), way, depth + 1) : [];
  return Array.isArray(value) ? value.flatMap((item) => scalarsAlong(item, way, depth + 1)) : [];
}

/**
 * Looks for expected items in one list, in any order. Many items in a long list are found through
 * an index.
 */
export class ListSearch {
  private readonly indexes = new Map<string, Map<unknown, Json[]>>();

  constructor(
    private readonly list: Json[],
    private readonly compare: Comparison,
    /** Whether a key or a text of an expectation means only itself. */
    private readonly isLiteral: (keyOrText: string) => boolean,
  ) {}

  findAll(items: Expected[], findings: Findings): void {
    const indexed = items.length > 4 && items.length * this.list.length > INDEX_THRESHOLD;
    for (const item of items) {
      const candidates = indexed ? this.candidatesFor(item, []) : this.list;
      let isFound = false;
      for (let index = 0; !isFound && index < candidates.length; index++) {
        const trial = new Findings({ firstOnly: true });
        this.compare(item, candidates[index] as Json, trial);
        isFound = !trial.done;
      }
      if (!isFound) findings.add(() => this.describeMissing(item, findings.listDepth));
      if (findings.done) return;
    }
  }

  /** The fewest items that share one plain scalar with the expectation. Only they can match. */
  private candidatesFor(expected: Expected, way: Way): Json[] {
    if (!this.meansItself(expected)) return this.list;
    if (isScalar(expected)) return this.indexAlong(way).get(coarseKey(expected)) ?? [];
    let fewest = this.list;
    for (const [key, child] of (expected as JsonContainer).entries()) {
      if (!this.meansItself(key)) continue;
      const step = typeof key === "string" ? key : ANY_ITEM;
      const candidates = this.candidatesFor(child, [...way, step]);
      if (candidates.length < fewest.length) fewest = candidates;
      if (fewest.length <= 1) break;
    }
    return fewest;
  }

  private meansItself(part: Expected): boolean {
    return typeof part === "string" ? this.isLiteral(part) : !(part instanceof Predicate);
  }

  private indexAlong(way: Way): Map<unknown, Json[]> {
    return memoize(this.indexes, JSON.stringify(way), () => {
      const index = new Map<unknown, Json[]>();
      for (const item of this.list) {
        for (const scalar of scalarsAlong(item, way))
          memoize(index, coarseKey(scalar), () => []).push(item);
      }
      return index;
    });
  }

  private describeMissing(item: Expected, listDepth: number): string {
    const missing = `no item matches ${showExpected(item)}`;
    if (this.list.length === 0) return `${missing}: the list is empty`;
    const closest = listDepth < EXPLAINED_DEPTH && this.closestTo(item, listDepth);
    if (!closest) return `${missing} in ${showJson(this.list)}`;
    return `${missing}\nthe closest of ${count(this.list.length, "item")} is [${closest.index}]:\n${listDifferences(closest.differences, 5)}`;
  }

  /** The container of the same kind with the fewest differences. */
  private closestTo(item: Expected, listDepth: number): Closest | undefined {
    if (!isContainer(item)) return undefined;
    let closest: Closest | undefined;
    for (const [index, candidate] of this.list.entries()) {
      if (!isContainer(candidate) || isObject(candidate) !== isObject(item)) continue;
      const differences = differencesOf(this.compare, item, candidate, listDepth + 1);
      if (!closest || differences.length < closest.differences.length)
        closest = { index, differences };
      if (differences.length <= 1) break;
    }
    return closest;
  }
}
