import { verify, type Verdict } from "../../assertions/verdict";
import { hasDtd, withXmlOf, xmlIsValid } from "../../assertions/xml";
import type { StepCall } from "../../context/step-call";
import { readText } from "../../files/read";
import { feedViolations } from "../../xml/feeds";
import { dtdViolations, schemaViolations, type XmlSchema } from "../../xml/validate";
import { stepsFor, withText } from "../define";
import { onXml } from "./on-xml";

const { Check } = stepsFor("xml");

function satisfies({ response }: StepCall, schema: XmlSchema): Promise<Verdict> {
  return withXmlOf(response, (xml) =>
    xmlIsValid(schemaViolations(xml, schema), `the ${schema.language} schema`),
  );
}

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
      origin: "Behatch",
      description: `The body is valid under the ${language} schema in the file.`,
      example: `the XML feed should be valid according to the ${words} "schemas/${file}"`,
    },
    (call, name) =>
      satisfies(call, {
        language,
        file: call.state.file(name),
        text: readText(call.state.file(name)),
      }),
  );

  const inline = `the XML feed should be valid according to this ${words}:` as const;
  Check(
    inline,
    {
      origin: "Behatch",
      docString: "required",
      description: `The body is valid under the ${language} schema in the doc string.`,
      example: withText(inline, sample),
    },
    (call) => satisfies(call, { language, file: call.state.file("schema"), text: call.docString }),
  );
}

Check(
  "the XML feed should be valid according to its DTD",
  {
    origin: "Behatch",
    description: "The body is valid under its own DTD. An external DTD is never loaded.",
    example: "the XML feed should be valid according to its DTD",
  },
  onXml((xml, { needsSubject }) => {
    if (needsSubject) verify(hasDtd(xml));
    return xmlIsValid(dtdViolations(xml), "its DTD");
  }),
);

for (const [word, format] of [
  ["RSS2", "RSS 2.0"],
  ["atom", "Atom"],
] as const) {
  const sentence = `the ${word} feed should be valid` as const;
  Check(
    sentence,
    {
      origin: "Behatch",
      description: `The body has the elements that ${format} requires.`,
      example: sentence,
    },
    onXml((xml) => xmlIsValid(feedViolations(xml, format), format)),
  );
}
