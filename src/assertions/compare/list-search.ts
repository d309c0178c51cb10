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
import { Assignment, Seeker } from "./assignment";
import { isScalar, Predicate, showExpected, type Expected } from "./expected";
import { differencesOf, Findings, type Comparison } from "./findings";
import { fingerprint } from "./fingerprint";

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

/** How expected items are compared, and which of their parts mean only themselves. */
export interface ItemComparer {
  compare: Comparison;
  isPlainKey(key: string): boolean;
  isPlainString(text: string): boolean;
}

/**
 * Looks for expected items in one list, in any order. Many items in a long list are found through
 * an index.
 */
export class ListSearch {
  private readonly indexes = new Map<string, Map<unknown, number[]>>();
  private readonly everyPosition: number[];

  constructor(
    private readonly list: Json[],
    private readonly comparer: ItemComparer,
    /** Equal scalars must share a key, and the fewer others do the better. */
    private readonly keyOf: (value: JsonScalar) => unknown = coarseKey,
  ) {
    this.everyPosition = [...list.keys()];
  }

  /** One item of the list may serve several expected ones. */
  findAll(items: Expected[], findings: Findings): void {
    for (const item of items) {
      const candidates = this.candidatesFor(item, items.length);
      // No callback: lists may nest 1,000 deep, and each level must take little of the stack.
      let isFound = false;
      for (let index = 0; !isFound && index < candidates.length; index++)
        isFound = this.fits(item, candidates[index] as number);
      if (!isFound) findings.add(() => this.describeMissing(item, findings.listDepth));
      if (findings.done) return;
    }
  }

  /** Each expected item needs an item of its own. */
  findOwnItems(items: Expected[], findings: Findings): void {
    const assignment = new Assignment();
    // Equal items share one search, so that a list of 100,000 zeros is walked once.
    const seekers = new Map<string, Seeker>();
    for (const item of items) {
      const seeker = memoize(
        seekers,
        fingerprint(item),
        () => new Seeker(this.candidatesFor(item, items.length), this.fits.bind(this, item)),
      );
      if (assignment.add(seeker)) continue;
      findings.add(() => this.describeUnassigned(item, seeker, findings.listDepth));
      if (findings.done) return;
    }
  }

  private fits(item: Expected, position: number): boolean {
    const trial = new Findings({ firstOnly: true });
    this.comparer.compare(item, this.list[position] as Json, trial);
    return !trial.done;
  }

  private candidatesFor(item: Expected, sought: number): number[] {
    const isWorthAnIndex = sought > 4 && sought * this.list.length > INDEX_THRESHOLD;
    return isWorthAnIndex ? this.lookUp(item, []) : this.everyPosition;
  }

  /** The fewest items that share one plain scalar with the expectation. Only they can match. */
  private lookUp(expected: Expected, way: Way): number[] {
    if (!this.isPlain(expected)) return this.everyPosition;
    if (isScalar(expected)) return this.indexAlong(way).get(this.keyOf(expected)) ?? [];
    let fewest = this.everyPosition;
    for (const [key, child] of (expected as JsonContainer).entries()) {
      const step = typeof key === "string" ? key : ANY_ITEM;
      if (step !== ANY_ITEM && !this.comparer.isPlainKey(step)) continue;
      const candidates = this.lookUp(child, [...way, step]);
      if (candidates.length < fewest.length) fewest = candidates;
      if (fewest.length <= 1) break;
    }
    return fewest;
  }

  private isPlain(expected: Expected): boolean {
    if (typeof expected === "string") return this.comparer.isPlainString(expected);
    return !(expected instanceof Predicate);
  }

  private indexAlong(way: Way): Map<unknown, number[]> {
    return memoize(this.indexes, JSON.stringify(way), () => {
      const index = new Map<unknown, number[]>();
      for (const [position, item] of this.list.entries()) {
        for (const key of new Set(scalarsAlong(item, way).map(this.keyOf)))
          memoize(index, key, () => []).push(position);
      }
      return index;
    });
  }

  private describeUnassigned(item: Expected, seeker: Seeker, listDepth: number): string {
    const { length } = seeker.allFitting();
    if (length === 0) return this.describeMissing(item, listDepth);
    return `no item is left for ${showExpected(item)}: it matches ${count(length, "item")}, and each expected item needs its own`;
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
      const differences = differencesOf(this.comparer.compare, item, candidate, listDepth + 1);
      if (!closest || differences.length < closest.differences.length)
        closest = { index, differences };
      if (differences.length <= 1) break;
    }
    return closest;
  }
}
