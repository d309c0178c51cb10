import { isContainer } from "../../json/value";
import { memoize } from "../../util/memoize";
import type { Place } from "../place";

/** How the keywords of a schema are read. */
export interface Draft {
  /** Keywords of later drafts are ignored. */
  version: 4 | 6 | 7 | 2019 | 2020;
  /**
   * Behatch's validator: PCRE patterns, few formats, `2.0` is no integer, and malformed keywords
   * are ignored.
   */
  asBehatch?: boolean;
  /** `required: true`, `extends`, `disallow` and `divisibleBy` work. */
  draft3?: boolean;
  nullable?: boolean;
  ignoresRefSiblings?: boolean;
  ignoresFormats?: boolean;
  /** For the schemas of an OpenAPI document. */
  openapi?: {
    document: Place;
    /** Properties with this flag do not belong in the message. */
    excluded: "readOnly" | "writeOnly";
  };
}

export const BEHATCH_DRAFT: Draft = {
  version: 4,
  asBehatch: true,
  draft3: true,
  ignoresRefSiblings: true,
};

/**
 * For a schema that names no draft, outside Behatch's steps: no keyword that its author may have
 * meant is ignored.
 */
export const EVERY_DRAFT: Draft = { version: 2020, draft3: true, nullable: true };

const NAMED: [RegExp, Draft][] = [
  [/draft-06/, { version: 6, ignoresRefSiblings: true }],
  [/draft-07/, { version: 7, ignoresRefSiblings: true }],
  [/draft\/2019/, { version: 2019 }],
  [/draft\/20[2-9]\d/, { version: 2020 }],
];

export function draftOf(schema: Place, fallback: Draft): Draft {
  if (fallback.openapi) return fallback;
  const name = schema.text("$schema") ?? schema.root.text("$schema") ?? "";
  return NAMED.find(([pattern]) => pattern.test(name))?.[1] ?? fallback;
}

export function isNullable(schema: Place, draft: Draft): boolean {
  return (
    draft.nullable === true &&
    (schema.get("nullable") === true || schema.get("x-nullable") === true)
  );
}

export interface OpenApiDrafts {
  request: Draft;
  response: Draft;
}

/** `isJsonSchema` is true from OpenAPI 3.1 on. */
export function openApiDrafts(document: Place, isJsonSchema: boolean): OpenApiDrafts {
  const draft: Draft = isJsonSchema
    ? { version: 2020 }
    : { version: 2020, nullable: true, ignoresRefSiblings: true };
  return {
    request: { ...draft, openapi: { document, excluded: "readOnly" } },
    response: { ...draft, openapi: { document, excluded: "writeOnly" } },
  };
}

const formatless = new WeakMap<Draft, Draft>();

export function withoutFormats(draft: Draft): Draft {
  if (draft.ignoresFormats) return draft;
  return memoize(formatless, draft, () => ({ ...draft, ignoresFormats: true }));
}

/** Whether a property's schema has draft 3's `required: true`, or what stands for it. */
export function isFlaggedRequired(property: Place, draft: Draft): boolean {
  const flag = draft.draft3 ? property.get("required") : undefined;
  if (flag === undefined || isContainer(flag)) return false;
  if (!draft.asBehatch) return flag === true || flag === "true";
  // To PHP, even "false" is true.
  return flag !== null && flag !== false && !["", "0"].includes(String(flag));
}
