import { BEHATCH_DRAFT } from "../contracts/schema/drafts";
import type { ComparisonRules } from "./comparing";

/** PHP's habits, which the verdicts of Behat suites depend on. */
export const behatComparing: ComparisonRules = {
  schemaDraft: BEHATCH_DRAFT,
};
