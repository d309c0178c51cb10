import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Envelope } from "@cucumber/messages";
import { Failure, messageOf } from "../text/failure";
import { displayPath } from "../text/files";

export const FORMATS = ["messages", "junit", "html"] as const;
export type Format = (typeof FORMATS)[number];

const RENDERERS: Record<Format, (envelopes: Envelope[]) => Readable> = {
  messages: (envelopes) => Readable.from(envelopes.map((envelope) => `${JSON.stringify(envelope)}\n`)),
  junit(envelopes) {
    const { JUnitXmlPrinter } =
      require("@cucumber/junit-xml-formatter") as typeof import("@cucumber/junit-xml-formatter");
    const chunks: string[] = [];
    const printer = new JUnitXmlPrinter({ suiteName: "behat-api-jest" }, (chunk) => chunks.push(chunk));
    for (const envelope of envelopes) printer.update(envelope);
    return Readable.from(chunks);
  },
  html(envelopes) {
    const { CucumberHtmlStream } = require("@cucumber/html-formatter") as typeof import("@cucumber/html-formatter");
    return Readable.from(envelopes).pipe(new CucumberHtmlStream());
  },
};

export async function writeReport(format: Format, file: string, envelopes: Envelope[]): Promise<void> {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    await pipeline(RENDERERS[format](envelopes), fs.createWriteStream(file));
  } catch (error) {
    throw new Failure(`The ${format} report cannot be written to ${displayPath(file)}: ${messageOf(error)}`);
  }
}
