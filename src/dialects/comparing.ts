import type { Comparison } from "../assertions/compare/findings";
import type { JsonCheck } from "../assertions/compare/vocabulary";
import type { Casing } from "../assertions/text";
import type { ValueRules } from "../assertions/value-rules";
import type { Draft } from "../contracts/schema/drafts";

/** How the checking sentences and the matchers compare. */
export interface ComparisonRules {
  values: ValueRules;
  /** For `should contain` on a node, a header or an element, and for `I should see`. */
  casing: Casing;
  /** For `the response should contain` and `the header … should be equal to`. */
  asciiCasing: Casing;
  /** Whether `should be equal to`, `should be empty` and `should be in XML` trim the body. */
  trimsBody: boolean;
  /** Whether `\"` stands for a quote in the doc string of `the response should be equal to`. */
  unescapesQuotes: boolean;
  /** The elements of a page whose text `I should see` does not see. */
  hiddenElements: readonly string[];
  /** Whether a missing header, DTD or element fails a check of what it holds. */
  needsSubject: boolean;
  /** Whether a negative check needs a header or an XPath match, and looks at each that there is. */
  negatesEveryValue: boolean;
  /** An XPath for the children that `the XML element … should have N elements` counts. */
  countedXmlChildren: string;
  /** For `the JSON should be equal to:`. */
  sameDocument: Comparison;
  /** For `the response body contains:`. */
  bodyContains: JsonCheck;
  /** For `the response body contains JSON:` and its opposite. */
  bodyContainsJson: JsonCheck;
  /** For `the response should contain json:`. */
  shouldContainJson: JsonCheck;
  /** For `the JSON should be a superset of:`. */
  isSuperset: JsonCheck;
  toContainJson: JsonCheck;
  toHaveJsonNode: JsonCheck;
  /** How a schema without `$schema` is read. */
  schemaDraft: Draft;
}
