// The file of `openapi.baseline`. Users commit it, so a change to its shape needs a new version.
import fs from "node:fs";
import path from "node:path";
import { Failure, messageOf } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { readText } from "../../files/read";
import { isRecord } from "../../options/rules";

const VERSION = 1;

/** It holds no value of a response. Users may add keys of their own, such as a reason. */
export interface KnownViolation {
  /** Such as `GET /users/{id}`. */
  operation: string;
  status: number;
  /** The broken rule, such as `#/components/schemas/User/required`. */
  schema: string;
  /** What breaks it, such as `rows[].name`. One rule may serve many fields. */
  field: string;
}

export interface Baseline {
  version: number;
  violations: KnownViolation[];
}

/** Equal for the same violation. It sorts by path first, so that a path's methods stay together. */
export function keyOf({ operation, status, schema, field }: KnownViolation): string {
  return [operation.replace(/^(\S+) (.*)/s, "$2 $1"), status, schema, field].join("\0");
}

const isEntry = (entry: unknown): boolean =>
  isRecord(entry) &&
  Number.isInteger(entry.status) &&
  [entry.operation, entry.schema, entry.field].every((value) => typeof value === "string");

function problemIn(json: unknown): string | undefined {
  const { version, violations } = isRecord(json) ? json : ({} as Record<string, unknown>);
  if (typeof version === "number" && version > VERSION)
    return `it has version ${version}, which needs a newer behat-api-jest`;
  if (version !== VERSION || !Array.isArray(violations))
    return `a baseline has "version": ${VERSION} and a list of "violations". Name a new file, which jest -u then writes`;
  const faulty = violations.findIndex((entry) => !isEntry(entry));
  if (faulty < 0) return undefined;
  return `violation ${faulty + 1} needs a number as its "status", and strings as its "operation", "schema" and "field"`;
}

/** A missing or empty file lists nothing. Any other that is no baseline is an error. */
export function readBaseline(file: string): Baseline {
  const text = fs.existsSync(file) ? readText(file) : "";
  if (text.trim() === "") return { version: VERSION, violations: [] };
  const unusable = (problem: string): Failure =>
    new Failure(`Cannot use ${displayPath(file)} as "openapi.baseline": ${problem}.`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw unusable(`it is not valid JSON (${messageOf(error)})`);
  }
  const problem = problemIn(json);
  if (problem) throw unusable(problem);
  return json as Baseline;
}

/** Replaces the file in one move, as another shard may be reading it. */
function replace(file: string, text: string): void {
  const target = fs.existsSync(file) ? fs.realpathSync(file) : file;
  const unfinished = `${target}.${process.pid}.tmp`;
  try {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(unfinished, text);
    fs.renameSync(unfinished, target);
  } catch (error) {
    throw new Failure(
      `The baseline cannot be written to ${displayPath(file)}: ${messageOf(error)}`,
    );
  }
}

/** Writes the violations sorted. A file that has just these keeps its own layout. */
export function writeBaseline(file: string, stored: Baseline, violations: KnownViolation[]): void {
  const sorted = violations.toSorted((a, b) =>
    keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b)),
  );
  const isSame = JSON.stringify(sorted) === JSON.stringify(stored.violations);
  if (isSame && fs.existsSync(file)) return;
  replace(file, `${JSON.stringify({ ...stored, violations: sorted }, undefined, 2)}\n`);
}
