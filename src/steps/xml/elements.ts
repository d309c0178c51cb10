import { wholeNumber } from "../../assertions/length";
import { textContains, textEquals, textIs, type Subject } from "../../assertions/text";
import { none, verify } from "../../assertions/verdict";
import {
  attributeExists,
  attributeTexts,
  bodyIsXml,
  elementExists,
  elementHasChildren,
  elementText,
  elementTexts,
  usesNamespace,
} from "../../assertions/xml";
import type { ComparisonRules } from "../../dialects/types";
import { SHOULD_NOT, stepsFor } from "../define";
import { onXml } from "./on-xml";

const { Check, CheckAndOpposite } = stepsFor("xml");

/** The matches that a negative check looks at. */
const negated = (matches: Subject[], { negatesEveryValue }: ComparisonRules): Subject[] =>
  negatesEveryValue ? matches : matches.slice(0, 1);

CheckAndOpposite(
  "the response should be in XML",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The body is well-formed. Every other XML step fails if it is not.",
    example: "the response should be in XML",
  },
  ({ state, response }) => bodyIsXml(response, state.dialect.comparing.trimsBody),
);

CheckAndOpposite(
  "the XML element :element should exist(s)",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The XPath 1.0 expression selects something.",
    example: 'the XML element "//crate/label" should exist',
    keywords: ["xpath", "soap"],
  },
  onXml((xml, _rules, element) => elementExists(xml, element)),
);

Check(
  "the XML element :element should be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "element" },
    description: "There is a match, and the first one's text equals this.",
    example: 'the XML element "//label" should be equal to "Tea"',
    keywords: ["xpath", "soap"],
  },
  onXml((xml, { values }, element, text) => textEquals(elementText(xml, element), text, values)),
);

Check(
  "the XML element :element should not be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "element" },
    description: "The element's text is another.",
    example: 'the XML element "//label" should not be equal to "Tea"',
  },
  onXml((xml, rules, element, text) => {
    const isMissing = !rules.needsSubject && !elementExists(xml, element).holds;
    const matches = isMissing ? [] : negated(elementTexts(xml, element), rules);
    return none(matches.map((match) => textEquals(match, text, rules.values)));
  }),
);

Check(
  "the XML element :element should contain :text",
  {
    origin: "Behatch",
    namedBy: { text: "element" },
    description: "There is a match, and the first one's text has this string in it.",
    example: 'the XML element "//label" should contain "Tea"',
  },
  onXml((xml, { casing }, element, text) => textContains(elementText(xml, element), text, casing)),
);

Check(
  "the XML element :element should not contain :text",
  {
    origin: "Behatch",
    namedBy: { text: "element" },
    description: "There is a match, and its text lacks this string.",
    example: 'the XML element "//label" should not contain "Tea"',
  },
  onXml((xml, rules, element, text) => {
    const matches = negated(elementTexts(xml, element), rules);
    return none(matches.map((match) => textContains(match, text, rules.casing)));
  }),
);

Check(
  "the XML element :element should have :count element(s)",
  {
    origin: "Behatch",
    description: "The first match has that many children.",
    example: 'the XML element "/depot" should have 2 elements',
  },
  onXml((xml, rules, element, count) =>
    elementHasChildren(xml, element, wholeNumber(count), rules.countedXmlChildren),
  ),
);

CheckAndOpposite(
  "the XML attribute :attribute on element :element should exist(s)",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "Some match has the attribute.",
    example: 'the XML attribute "id" on element "//crate" should exist',
  },
  onXml((xml, { needsSubject }, attribute, element) => {
    if (needsSubject) verify(elementExists(xml, element));
    return attributeExists(xml, element, attribute);
  }),
);

Check(
  "the XML attribute :attribute on element :element should be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "attribute" },
    description: "On the first match that has the attribute, it equals this.",
    example: 'the XML attribute "id" on element "//crate" should be equal to 7',
  },
  onXml((xml, { values }, attribute, element, text) =>
    textEquals(attributeTexts(xml, element, attribute)[0], text, values),
  ),
);

Check(
  "the XML attribute :attribute on element :element should not be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "attribute" },
    description: "The attribute is there, and has another value.",
    example: 'the XML attribute "id" on element "//crate" should not be equal to 8',
  },
  onXml((xml, rules, attribute, element, text) => {
    const matches = negated(attributeTexts(xml, element, attribute), rules);
    return none(matches.map((match) => textIs(match, text)));
  }),
);

CheckAndOpposite(
  "the XML should use the namespace :uri",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "Some element or attribute is in that namespace.",
    example: 'the XML should use the namespace "urn:depot"',
  },
  onXml((xml, _rules, uri) => usesNamespace(xml, uri)),
);
