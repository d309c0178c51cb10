import {
  BOTH_IMBOS,
  containsAsImbo1,
  containsAsImbo6,
  containsAsWebApi,
} from "../assertions/compare/behat-contains";
import { SUPERSET_RULES } from "../assertions/compare/contains-rules";
import { sameDocument, strictlyEqual } from "../assertions/compare/equal";
import { containsIn, equalsIn, supersetBy } from "../assertions/compare/vocabulary";
import { PHP_VALUES } from "../assertions/loose";
import { anyAsciiCase, anyCase } from "../assertions/text";
import { BEHATCH_DRAFT } from "../contracts/schema/drafts";
import type { ComparisonRules } from "./comparing";

/** PHP's habits, which the verdicts of Behat suites depend on. */
export const behatComparing: ComparisonRules = {
  values: PHP_VALUES,
  casing: anyCase,
  asciiCasing: anyAsciiCase,
  trimsBody: true,
  unescapesQuotes: true,
  hiddenElements: [],
  needsSubject: false,
  negatesEveryValue: false,
  countedXmlChildren: "node()[@* or normalize-space()]",
  sameDocument,
  bodyContains: containsAsImbo1,
  bodyContainsJson: containsAsImbo6,
  shouldContainJson: containsAsWebApi,
  isSuperset: supersetBy(SUPERSET_RULES),
  toContainJson: containsIn(BOTH_IMBOS),
  toHaveJsonNode: equalsIn(BOTH_IMBOS, strictlyEqual),
  schemaDraft: BEHATCH_DRAFT,
};
