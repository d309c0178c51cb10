import { EVERY_DRAFT } from "../contracts/schema/drafts";
import type { ComparisonRules } from "./comparing";

/** A check means what it says. */
export const strictComparing: ComparisonRules = {
  schemaDraft: EVERY_DRAFT,
};
