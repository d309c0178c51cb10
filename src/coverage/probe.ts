import { jsonOf } from "../assertions/body";
import type { Verdict } from "../assertions/verdict";
import type { HttpResponse } from "../http/messages";
import { printJson } from "../json/print";
import { isObject, type Json } from "../json/value";
import { changeFields, ROOT, type Change } from "./fields";
import {
  changedText,
  FILLED_KEY,
  FILLINGS,
  isBlank,
  namedValue,
  OTHER_VALUES,
  Variant,
} from "./variants";

/** A check that has passed, and can be run again on another response with no side effect. */
export interface Recheck {
  passes(response: HttpResponse): boolean | Verdict;
  /** The arguments of the step or the matcher. */
  args: readonly unknown[];
}

/** Finds the fields of a response that one check would have noticed a change in. */
class Probe {
  private readonly json: Json;
  private readonly words: string[];
  /** The positions in lists that the check may be about, as in `rows[5000].n`. */
  private readonly positions: number[];

  constructor(
    private readonly response: HttpResponse,
    private readonly check: Recheck,
  ) {
    this.json = jsonOf(response);
    this.words = check.args.filter((arg) => ["string", "number"].includes(typeof arg)).map(String);
    this.positions = (this.words.join(" ").match(/\d+/g) ?? []).map(Number);
  }

  run(fields: string[]): string[] {
    const noticed = new Set<string>();
    const tryOut = (change: Change): string[] =>
      this.noticedAmong(
        fields.filter((field) => !noticed.has(field)),
        change,
      );
    for (const change of OTHER_VALUES) for (const field of tryOut(change)) noticed.add(field);
    const open = fields.filter((field) => !noticed.has(field));
    for (const field of this.noticedBlanks(open)) noticed.add(field);
    for (const word of this.words) {
      const found = tryOut(namedValue(word));
      if (found.length > 0 && !this.isRuledOutAnywhere(word))
        for (const field of found) noticed.add(field);
    }
    // A check that fails the second time anyway, as one of the clock may, has noticed nothing.
    return noticed.size > 0 && this.passesWith(this.json) ? [...noticed] : [];
  }

  /** A check of the type alone lets a value of some type stand in a blank field. */
  private noticedBlanks(fields: string[]): string[] {
    const blanks = new Map<string, Json>();
    const note: Change = (value, field) => {
      if (isBlank(value)) blanks.set(field, value);
      return value;
    };
    changeFields(this.json, note, this.positions);
    const refusingAll = FILLINGS.reduce(
      (left, filling) => this.noticedAmong(left, filling),
      fields.filter((field) => blanks.has(field)),
    );
    return refusingAll.filter((field) => !this.takesObject(field, blanks.get(field) ?? null));
  }

  /** Whether an empty object fails there for keys that it lacks. */
  private takesObject(field: string, blank: Json): boolean {
    const verdict = this.recheck(this.changed([field], FILLINGS.at(-1) as Change));
    const filled = isObject(blank) ? `.${FILLED_KEY}` : "[]";
    const start = `${field === ROOT ? "" : field}${blank === null ? "" : filled}.`;
    const differences = (typeof verdict === "object" && verdict.differences) || [];
    return differences.some(({ path }) => path.replace(/\[\d+\]/g, "[]").startsWith(start));
  }

  private changed(fields: string[], change: Change): Json {
    const chosen = new Set(fields);
    const changeChosen: Change = (value, field, position) =>
      chosen.has(field) ? change(value, field, position) : value;
    return changeFields(this.json, changeChosen, this.positions);
  }

  /** Changes all the fields at once, and halves them only if the check then fails. */
  private noticedAmong(fields: string[], change: Change): string[] {
    if (fields.length === 0 || this.passesWith(this.changed(fields, change))) return [];
    if (fields.length === 1) return fields;
    const half = Math.ceil(fields.length / 2);
    return [fields.slice(0, half), fields.slice(half)].flatMap((part) =>
      this.noticedAmong(part, change),
    );
  }

  /** "The body should not contain …" says nothing about any one field. */
  private isRuledOutAnywhere(word: string): boolean {
    const { json } = this;
    const wider = isObject(json) ? new Map([...json, ["", word]]) : [json, word].flat();
    return !this.passesWith(wider, () => printJson(wider));
  }

  private passesWith(changed: Json, write?: () => string): boolean {
    const verdict = this.recheck(changed, write);
    return typeof verdict === "object" ? verdict.holds : verdict;
  }

  private recheck(
    changed: Json,
    write = () => changedText(this.response.text, this.json, changed),
  ): boolean | Verdict {
    try {
      return this.check.passes(new Variant(this.response, changed, write));
    } catch {
      // Whatever a check throws fails its step.
      return false;
    }
  }
}

/** Those of `fields` for which another value would have failed the check. */
export const noticedFields = (response: HttpResponse, check: Recheck, fields: string[]): string[] =>
  new Probe(response, check).run(fields);
