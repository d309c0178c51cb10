import type { Ajv2020 } from "ajv/dist/2020";
import type { DataValidationCxt } from "ajv/dist/types";
import { childOf, type Json } from "../../json/value";
import { keysOfPointer, type Place } from "../place";
import type { ExactKeyword } from "./exact-keywords";
import { compilePattern } from "./patterns";

/**
 * What a validation runs on: Ajv sees rounded data, and our keywords find the exact value through
 * this.
 */
export interface Validation {
  value: Json;
  holdsAt(schema: Place, value: Json, data: unknown): boolean;
}

export function exactAt(root: Json, instancePath: string, data: unknown): Json {
  if (data === null || typeof data === "string" || typeof data === "boolean") return data;
  return keysOfPointer(instancePath).reduce<Json>(
    (parent, key) => childOf(parent, key) ?? null,
    root,
  );
}

export function createAjv(): Ajv2020 {
  const { Ajv2020: Ajv } = require("ajv/dist/2020") as typeof import("ajv/dist/2020");
  const { fullFormats } =
    require("ajv-formats/dist/formats") as typeof import("ajv-formats/dist/formats");
  const regExp = Object.assign((marked: string) => compilePattern(marked), {
    code: "compilePattern",
  });
  const checks = {
    allErrors: true,
    verbose: true,
    ownProperties: true,
    passContext: true,
    messages: true,
  };
  // Schemas are checked while they are translated, which can name the place of a fault.
  const ajv = new Ajv({
    ...checks,
    strict: false,
    meta: false,
    validateSchema: false,
    logger: false,
    formats: fullFormats,
    code: { regExp, optimize: false },
  });
  ajv.addKeyword({
    keyword: "exact",
    errors: false,
    validate(
      this: Validation,
      keywords: ExactKeyword[],
      data: unknown,
      _schema: unknown,
      context?: DataValidationCxt,
    ) {
      const value = exactAt(this.value, context?.instancePath ?? "", data);
      return keywords.every((keyword) => keyword.problemWith(value) === false);
    },
  });
  // With Ajv's own $ref, one response would compile every schema that it could reach.
  ajv.addKeyword({
    keyword: "refersTo",
    errors: false,
    validate(
      this: Validation,
      target: () => Place,
      data: unknown,
      _schema: unknown,
      context?: DataValidationCxt,
    ) {
      return this.holdsAt(target(), exactAt(this.value, context?.instancePath ?? "", data), data);
    },
  });
  return ajv;
}
