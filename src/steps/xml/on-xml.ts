import type { Verdict } from "../../assertions/verdict";
import { withXmlOf } from "../../assertions/xml";
import type { StepCall } from "../../context/step-call";
import type { ComparisonRules } from "../../dialects/types";
import type { Xml } from "../../xml/document";

/** Turns a check of a document into a step that checks the response body. */
export const onXml =
  <Args extends string[]>(check: (xml: Xml, rules: ComparisonRules, ...args: Args) => Verdict) =>
  ({ state, response }: StepCall, ...args: Args): Promise<Verdict> =>
    withXmlOf(response, (xml) => check(xml, state.dialect.comparing, ...args));
