import { wholeNumber } from "../../assertions/length";
import { anyCase, textContains, textIs, textLooselyEquals } from "../../assertions/text";
import { not, type Verdict } from "../../assertions/verdict";
import {
  attributeExists,
  attributeText,
  bodyIsXml,
  elementExists,
  elementHasChildren,
  elementText,
  usesNamespace,
  withXmlOf,
  xmlIsValid,
} from "../../assertions/xml";
import type { StepCall } from "../../context/step-call";
import { readText } from "../../files/read";
import { PRINT_LIMITS } from "../../output/exchange";
import { clip } from "../../text/words";
import type { Xml } from "../../xml/document";
import { feedViolations } from "../../xml/feeds";
import { dtdViolations, schemaViolations, type XmlSchema } from "../../xml/validate";
import { SHOULD_NOT, vocabulary, withText } from "../vocabulary";

const { Check, CheckAndOpposite, Then } = vocabulary("Behatch and Mink");

const onXml =
  <Args extends string[]>(check: (xml: Xml, ...args: Args) => Verdict) =>
  ({ response }: StepCall, ...args: Args): Promise<Verdict> =>
    withXmlOf(response, (xml) => check(xml, ...args));

function satisfies({ response }: StepCall, schema: XmlSchema): Promise<Verdict> {
  return withXmlOf(response, (xml) =>
    xmlIsValid(schemaViolations(xml, schema), `the ${schema.language} schema`),
  );
}

CheckAndOpposite(
  "the response should be in XML",
  SHOULD_NOT,
  {
    description: "The body is well-formed. Every other XML step fails if it is not.",
    example: "the response should be in XML",
  },
  ({ response }) => bodyIsXml(response),
);

CheckAndOpposite(
  "the XML element :element should exist(s)",
  SHOULD_NOT,
  {
    description: "The XPath 1.0 expression selects something.",
    example: 'the XML element "//crate/label" should exist',
  },
  onXml(elementExists),
);

CheckAndOpposite(
  "the XML element :element should be equal to :text",
  SHOULD_NOT,
  {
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
    description:
      "The first match's text has this, in any case. No match fails this and its opposite.",
    example: 'the XML element "//label" should contain "tea"',
  },
  onXml((xml, element, text) => textContains(elementText(xml, element), text, anyCase)),
);

Check(
  "the XML element :element should have :count element(s)",
  {
    description: "The first match has that many child nodes with an attribute or some text.",
    example: 'the XML element "/depot" should have 2 elements',
  },
  onXml((xml, element, count) => elementHasChildren(xml, element, wholeNumber(count))),
);

CheckAndOpposite(
  "the XML attribute :attribute on element :element should exist(s)",
  SHOULD_NOT,
  {
    description: "Some match has the attribute.",
    example: 'the XML attribute "id" on element "//crate" should exist',
  },
  onXml((xml, attribute, element) => attributeExists(xml, element, attribute)),
);

Check(
  "the XML attribute :attribute on element :element should be equal to :text",
  {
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
    description: "Some element or attribute is in it.",
    example: 'the XML should use the namespace "urn:depot"',
  },
  onXml(usesNamespace),
);

for (const [words, language, file, sample] of [
  [
    "XSD",
    "XSD",
    "weight.xsd",
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="weight" type="decimal"/></schema>',
  ],
  [
    "relax NG schema",
    "RELAX NG",
    "weight.rng",
    '<element name="weight" xmlns="http://relaxng.org/ns/structure/1.0"><text/></element>',
  ],
] as const) {
  Check(
    `the XML feed should be valid according to the ${words} :file`,
    {
      description: `The body is valid under the ${language} schema in the file.`,
      example: `the XML feed should be valid according to the ${words} "schemas/${file}"`,
    },
    (context, name) =>
      satisfies(context, {
        language,
        file: context.state.file(name),
        text: readText(context.state.file(name)),
      }),
  );

  const inline = `the XML feed should be valid according to this ${words}:` as const;
  Check(
    inline,
    {
      description: "The same, with the schema in the doc string.",
      example: withText(inline, sample),
    },
    (context) =>
      satisfies(context, { language, file: context.state.file("schema"), text: context.docString }),
  );
}

Check(
  "the XML feed should be valid according to its DTD",
  {
    description:
      "The body is valid under its own DTD, if it has one. An external DTD is never loaded.",
    example: "the XML feed should be valid according to its DTD",
  },
  onXml((xml) => xmlIsValid(dtdViolations(xml), "its DTD")),
);

for (const [word, format] of [
  ["RSS2", "RSS 2.0"],
  ["atom", "Atom"],
] as const) {
  const sentence = `the ${word} feed should be valid` as const;
  Check(
    sentence,
    { description: `The body has the elements that ${format} requires.`, example: sentence },
    onXml((xml) => xmlIsValid(feedViolations(xml, format), format)),
  );
}

Then(
  "print last XML response",
  { description: "Pretty-prints the body.", example: "print last XML response" },
  ({ state, response }) =>
    withXmlOf(response, (xml) =>
      state.listener.print(
        clip(xml.document.toString({ format: true, encoding: "utf-8" }), PRINT_LIMITS.characters),
      ),
    ),
);
