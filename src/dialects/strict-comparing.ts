import { STRICT_SUPERSET_RULES } from "../assertions/compare/contains-rules";
import { equalByValue } from "../assertions/compare/equal";
import { STRICT } from "../assertions/compare/strict-contains";
import { containsIn, equalsIn, supersetBy } from "../assertions/compare/vocabulary";
import { EXACT_VALUES } from "../assertions/exact";
import { exactCase } from "../assertions/text";
import { EVERY_DRAFT } from "../contracts/schema/drafts";
import type { ComparisonRules } from "./comparing";

const contains = containsIn(STRICT);

/** A check means what it says. */
export const strictComparing: ComparisonRules = {
  values: EXACT_VALUES,
  casing: exactCase,
  asciiCasing: exactCase,
  trimsBody: false,
  unescapesQuotes: false,
  hiddenElements: ["script", "style", "template"],
  needsSubject: true,
  negatesEveryValue: true,
  countedXmlChildren: "*",
  sameDocument: equalByValue,
  bodyContains: contains,
  bodyContainsJson: contains,
  shouldContainJson: contains,
  isSuperset: supersetBy(STRICT_SUPERSET_RULES),
  toContainJson: contains,
  toHaveJsonNode: equalsIn(STRICT, equalByValue),
  schemaDraft: EVERY_DRAFT,
};
