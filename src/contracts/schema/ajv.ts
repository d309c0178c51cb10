import type { ErrorObject, ValidateFunction } from "ajv";
import type { DataValidationCxt } from "ajv/dist/types";
import { describeContents } from "../../json/node-path";
import { showJson } from "../../json/print";
import type { Json } from "../../json/value";
import { lazy, memoize } from "../../util/memoize";
import { pointerTo, type Place } from "../place";
import { ORIGIN, type AjvSchema } from "./keywords";
import { compilePattern, writtenPattern } from "./patterns";
import type { Judge, OwnKeyword, Violation, Visit } from "./visit";

/** One run of a compiled schema. */
interface Run {
  visit: Visit;
  /**
   * What our keywords found, by the value's pointer. Ajv could carry it in its errors, but would
   * copy all of them for each one that is added.
   */
  found: Map<OwnKeyword[], Map<string, Violation[]>>;
}

function visitOf({ visit }: Run, data: unknown, context?: DataValidationCxt): Visit {
  // Most values lie right below a reference, and need no pointer followed.
  const isMember = typeof data !== "string" && context && context.parentData === visit.data;
  return isMember
    ? visit.child(context.parentDataProperty)
    : visit.at(context?.instancePath ?? "", data);
}

function note(run: Run, keywords: OwnKeyword[], found: Violation[], pointer = ""): false {
  memoize(run.found, keywords, () => new Map()).set(pointer, found);
  return false;
}

/** It is on the stack once for each level of the data, so its frame is kept small. */
function judgeOwn(
  this: Run,
  keywords: OwnKeyword[],
  data: unknown,
  _schema: unknown,
  context?: DataValidationCxt,
): boolean {
  const visit = visitOf(this, data, context);
  let found = (keywords[0] as OwnKeyword)(visit);
  for (let index = 1; index < keywords.length; index++)
    found = found.concat((keywords[index] as OwnKeyword)(visit));
  return found.length === 0 || note(this, keywords, found, context?.instancePath);
}

const ajv = lazy(() => {
  const { Ajv2020 } = require("ajv/dist/2020") as typeof import("ajv/dist/2020");
  const { fullFormats } =
    require("ajv-formats/dist/formats") as typeof import("ajv-formats/dist/formats");
  const regExp = Object.assign((marked: string) => compilePattern(marked), {
    code: "compilePattern",
  });
  return new Ajv2020({
    allErrors: true,
    verbose: true,
    ownProperties: true,
    passContext: true,
    // Schemas are checked while they are translated, which can name the place of a flaw.
    strict: false,
    meta: false,
    validateSchema: false,
    logger: false,
    // Ajv's "url" refuses localhost, where an API under test lives.
    formats: { ...fullFormats, url: fullFormats.uri },
    keywords: [{ keyword: "own", errors: false, validate: judgeOwn }],
    code: { regExp, optimize: false },
  });
});

type Params = Record<string, string | undefined>;

function describe({ keyword, params, message }: ErrorObject, value: Json): string {
  const { missingProperty, additionalProperty, type, pattern = "" } = params as Params;
  if (missingProperty !== undefined) return `missing (${describeContents(value)})`;
  if (additionalProperty !== undefined) return "is not in the schema, which allows no other keys";
  if (keyword === "false schema") return "is not allowed here";
  const received = `received ${showJson(value)}`;
  if (keyword === "type") return `expected ${[type].flat().join(" or ")}, ${received}`;
  if (keyword === "pattern") return `expected to match ${writtenPattern(pattern)}, ${received}`;
  return `${message?.replace("NOT", "not")}, ${received}`;
}

function toViolations(error: ErrorObject, { visit, found }: Run, schema: Place): Violation[] {
  const { keyword, instancePath, parentSchema } = error;
  // The errors of the branch say more than "must match then".
  if (keyword === "if") return [];
  if (keyword === "own") {
    const violations = found.get(error.schema as OwnKeyword[])?.get(instancePath) ?? [];
    return violations.map((each) => ({ ...each, pointer: instancePath + each.pointer }));
  }
  const { missingProperty, additionalProperty } = error.params as Params;
  const key = missingProperty ?? additionalProperty;
  const origin = (parentSchema as AjvSchema | undefined)?.[ORIGIN] ?? schema;
  return [
    {
      pointer: key === undefined ? instancePath : instancePath + pointerTo(key),
      place: origin.at(keyword) ?? origin,
      message: () => describe(error, visit.at(instancePath, error.data).value),
    },
  ];
}

function violationsIn({ errors }: ValidateFunction, run: Run, schema: Place): Violation[] {
  return (errors ?? []).flatMap((error) => toViolations(error, run, schema));
}

export function compile(forAjv: AjvSchema | boolean, schema: Place): Judge {
  const validate = ajv().compile(forAjv);
  return (visit) => {
    const run: Run = { visit, found: new Map() };
    return validate.call(run, visit.data) ? [] : violationsIn(validate, run, schema);
  };
}
