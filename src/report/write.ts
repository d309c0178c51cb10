import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Envelope } from "@cucumber/messages";
import { Failure, messageOf } from "../errors/failure";
import { displayPath } from "../files/paths";

export const FORMATS = ["messages", "junit", "html"] as const;
export type Format = (typeof FORMATS)[number];

/**
 * The formatter escapes only the first `]]>` of a text, so a second would end its section and turn
 * the rest into markup.
 */
function junitXml(envelopes: Envelope[]): string {
  const { JUnitXmlPrinter } =
    require("@cucumber/junit-xml-formatter") as typeof import("@cucumber/junit-xml-formatter");
  const standIn = randomUUID();
  let xml = "";
  const printer = new JUnitXmlPrinter({ suiteName: "behat-api-jest" }, (chunk) => (xml += chunk));
  for (const envelope of envelopes)
    printer.update(JSON.parse(JSON.stringify(envelope).replaceAll("]]>", standIn)) as Envelope);
  return xml
    .replace(/<!\[CDATA\[[^]*?\]\]>/g, (section) => section.replaceAll(standIn, "]]]]><![CDATA[>"))
    .replaceAll(standIn, "]]&gt;");
}

const RENDERERS: Record<Format, (envelopes: Envelope[]) => Readable> = {
  messages: (envelopes) =>
    Readable.from(envelopes.map((envelope) => `${JSON.stringify(envelope)}\n`)),
  junit: (envelopes) => Readable.from([junitXml(envelopes)]),
  html(envelopes) {
    const { CucumberHtmlStream } =
      require("@cucumber/html-formatter") as typeof import("@cucumber/html-formatter");
    return Readable.from(envelopes).pipe(new CucumberHtmlStream());
  },
};

export async function writeReport(
  format: Format,
  file: string,
  envelopes: Envelope[],
): Promise<void> {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    await pipeline(RENDERERS[format](envelopes), fs.createWriteStream(file));
  } catch (error) {
    throw new Failure(
      `The ${format} report cannot be written to ${displayPath(file)}: ${messageOf(error)}`,
    );
  }
}
