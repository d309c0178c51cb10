import { wholeNumber } from "../../assertions/length";
import { anyCase, textContains, textIs, textLooselyEquals } from "../../assertions/text";
import { not } from "../../assertions/verdict";
import {
  attributeExists,
  attributeText,
  bodyIsXml,
  elementExists,
  elementHasChildren,
  elementText,
  usesNamespace,
} from "../../assertions/xml";
import { SHOULD_NOT, stepsFor } from "../define";
import { onXml } from "./on-xml";

const { Check, CheckAndOpposite } = stepsFor("xml");

CheckAndOpposite(
  "the response should be in XML",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The body is well-formed. Every other XML step fails if it is not.",
    example: "the response should be in XML",
  },
  ({ response }) => bodyIsXml(response),
);

CheckAndOpposite(
  "the XML element :element should exist(s)",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The XPath 1.0 expression selects something.",
    example: 'the XML element "//crate/label" should exist',
  },
  onXml(elementExists),
);

CheckAndOpposite(
  "the XML element :element should be equal to :text",
  SHOULD_NOT,
  {
    origin: "Behatch",
    namedBy: { text: "element" },
    description: "There is a match, and the first one's text loosely equals this.",
    example: 'the XML element "//label" should be equal to "Tea"',
  },
  onXml((xml, element, text) =>
    xml.find(element).length > 0
      ? textLooselyEquals(elementText(xml, element), text)
      : elementExists(xml, element),
  ),
);

CheckAndOpposite(
  "the XML element :element should contain :text",
  SHOULD_NOT,
  {
    origin: "Behatch",
    namedBy: { text: "element" },
    description:
      "The first match's text has this, in any case. No match fails this and its opposite.",
    example: 'the XML element "//label" should contain "tea"',
  },
  onXml((xml, element, text) => textContains(elementText(xml, element), text, anyCase)),
);

Check(
  "the XML element :element should have :count element(s)",
  {
    origin: "Behatch",
    description: "The first match has that many child nodes with an attribute or some text.",
    example: 'the XML element "/depot" should have 2 elements',
  },
  onXml((xml, element, count) => elementHasChildren(xml, element, wholeNumber(count))),
);

CheckAndOpposite(
  "the XML attribute :attribute on element :element should exist(s)",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "Some match has the attribute.",
    example: 'the XML attribute "id" on element "//crate" should exist',
  },
  onXml((xml, attribute, element) => attributeExists(xml, element, attribute)),
);

Check(
  "the XML attribute :attribute on element :element should be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "attribute" },
    description: "On the first match that has it, it loosely equals this.",
    example: 'the XML attribute "id" on element "//crate" should be equal to 7',
  },
  onXml((xml, attribute, element, text) =>
    textLooselyEquals(attributeText(xml, element, attribute), text),
  ),
);

Check(
  "the XML attribute :attribute on element :element should not be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "attribute" },
    description: "It is there, and not identical to this.",
    example: 'the XML attribute "id" on element "//crate" should not be equal to 8',
  },
  onXml((xml, attribute, element, text) =>
    not(textIs(attributeText(xml, element, attribute), text)),
  ),
);

CheckAndOpposite(
  "the XML should use the namespace :uri",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "Some element or attribute is in it.",
    example: 'the XML should use the namespace "urn:depot"',
  },
  onXml(usesNamespace),
);
