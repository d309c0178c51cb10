import type { Draft } from "../contracts/schema/drafts";

/** How the checking sentences and the matchers compare. */
export interface ComparisonRules {
  /** How a schema without `$schema` is read. */
  schemaDraft: Draft;
}
