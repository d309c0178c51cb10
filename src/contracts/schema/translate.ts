import { DocumentFlaw } from "../../errors/document-flaw";
import { showJson } from "../../json/print";
import { isEmptyContainer, isObject } from "../../json/value";
import type { Place } from "../place";
import { dereference, followDynamicReference, followReference } from "../references";
import { discriminatorKeyword, discriminatorOf, sharesDiscriminator } from "./discriminator";
import { isNullable, type Draft } from "./drafts";
import { excludedProperties } from "./facets";
import {
  Keywords,
  SCHEMA,
  SCHEMAS,
  STRING,
  writtenAt,
  type AjvSchema,
  type Translation,
} from "./keywords";
import { addContainerRules } from "./translate-containers";
import { addScalarRules, addType } from "./translate-values";
import type { Lifted } from "./visit";

const REQUIRING = ["required", "allOf", "anyOf", "oneOf", "if", "dependentSchemas"];
/** With the draft that brought each. */
const CONDITIONS = Object.entries({ not: 4, if: 7, then: 7, else: 7 });

/** Whether one of the schema's own properties may be required, by itself or by another part. */
function mayRequire(schema: Place): boolean {
  if (schema.get("$ref") && schema.get("properties")) return true;
  return REQUIRING.some((keyword) => schema.get(keyword));
}

/**
 * Rewrites one schema of any draft for Ajv. What it refers to is translated on its own: with Ajv's
 * `$ref`, one response would compile every schema that it could reach.
 */
export class TranslatedSchema {
  readonly references: Place[] = [];
  /** A subschema that has one fails the values that reach it. */
  readonly flaws: string[] = [];
  readonly forAjv: AjvSchema | boolean;

  constructor(
    private readonly root: Place,
    private readonly draft: Draft,
    lifted: Lifted,
  ) {
    this.forAjv = this.translate(root, lifted);
  }

  private translate(schema: Place, lifted: Lifted): AjvSchema | boolean {
    try {
      return this.translateSound(schema, lifted);
    } catch (error) {
      if (!(error instanceof DocumentFlaw)) throw error;
      this.flaws.push(error.message);
      const refuse = (): never => {
        throw new DocumentFlaw(error.message);
      };
      return { own: [refuse] };
    }
  }

  private translateSound(schema: Place, lifted: Lifted): AjvSchema | boolean {
    const { draft } = this;
    if (typeof schema.value === "boolean") return schema.value;
    if (isEmptyContainer(schema.value)) return true;
    if (!isObject(schema.value)) {
      const problem = `a schema must be an object, and this is ${showJson(schema.value)}`;
      return draft.asBehatch ?? schema.fail(problem);
    }
    // Entering a resource widens the scope of dynamic references.
    if (schema !== this.root && draft.version >= 2019 && schema.text("$id")) {
      this.references.push(schema);
      return { own: [(visit) => visit.against(schema, lifted)] };
    }
    const output = this.translateKeywords(schema, lifted);
    return isNullable(schema, draft) ? { if: { type: "null" }, else: output } : output;
  }

  private translateKeywords(schema: Place, inherited: Lifted): AjvSchema {
    const { draft } = this;
    const lifted = mayRequire(schema)
      ? [...new Set([...inherited, ...excludedProperties(schema, draft)])]
      : inherited;
    const translation: Translation = {
      keywords: new Keywords(schema, draft),
      output: writtenAt(schema, {}),
      allOf: [],
      own: [],
      apart: (place) => this.translate(place, []),
      inPlace: (place) => this.translate(place, lifted),
    };
    if (!this.addReference(translation, lifted) || !draft.ignoresRefSiblings) {
      addDynamicReference(translation);
      addType(translation);
      addScalarRules(translation);
      addContainerRules(translation, lifted);
      addConditions(translation);
      this.addCombinations(translation, lifted);
    }
    const { output, allOf, own } = translation;
    if (allOf.length > 0) output.allOf = allOf;
    if (own.length > 0) output.own = own;
    return output;
  }

  private addReference({ keywords, own }: Translation, lifted: Lifted): boolean {
    const { schema, draft } = keywords;
    if (!keywords.read("$ref", STRING)) return false;
    // OpenAPI's schemas may include each other, but a circle of bare references says nothing.
    if (draft.openapi) dereference(schema);
    const target = followReference(schema);
    this.references.push(target);
    // The target finds its own again, and is then compiled once for all who refer to it.
    const passed = lifted.filter((name) => !excludedProperties(target, draft).includes(name));
    own.push((visit) => visit.against(target, passed));
    return true;
  }

  private addCombinations(translation: Translation, lifted: Lifted): void {
    const { keywords, allOf, inPlace } = translation;
    const { schema, draft } = keywords;
    allOf.push(...keywords.allOf().map(inPlace));
    const anyOf = keywords.members("anyOf", SCHEMAS).map(inPlace);
    const oneOf = keywords.members("oneOf", SCHEMAS).map(inPlace);
    const choices: AjvSchema[] = [];
    if (anyOf.length > 0) choices.push(writtenAt(schema, { anyOf }));
    if (oneOf.length > 0) {
      // A parent and its child both fit the child's values, and the discriminator tells them apart.
      const keyword = sharesDiscriminator(schema, draft) ? "anyOf" : "oneOf";
      choices.push(writtenAt(schema, { [keyword]: oneOf }));
    }
    const discriminator = discriminatorOf(schema, draft);
    if (!discriminator) return void allOf.push(...choices);
    this.references.push(...discriminator.schemas.values());
    this.flaws.push(...discriminator.flaws.values());
    allOf.push({
      if: { type: "object" },
      then: { own: [discriminatorKeyword(discriminator, lifted)] },
      else: choices.length > 0 ? { allOf: choices } : true,
    });
  }
}

function addDynamicReference({ keywords, own }: Translation): void {
  const reference = keywords.dynamicReference();
  if (!reference) return;
  // It must point to something in any scope.
  followDynamicReference(reference, []);
  own.push((visit) => visit.against(followDynamicReference(reference, visit.scope)));
}

function addConditions({ keywords, output, apart, inPlace }: Translation): void {
  for (const [keyword, since] of CONDITIONS) {
    const place = keywords.read(keyword, SCHEMA, since);
    const isCondition = keyword === "not" || keyword === "if";
    if (place) output[keyword] = isCondition ? apart(place) : inPlace(place);
  }
}
