import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { Envelope } from "@cucumber/messages";
import { Failure, messageOf } from "../errors/failure";
import { displayPath } from "../files/paths";
import { lazy } from "../util/memoize";

export const FORMATS = ["messages", "junit", "html", "coverage"] as const;
export type Format = (typeof FORMATS)[number];

const junit = lazy(() => require("./junit") as typeof import("./junit"));
export const coveragePage = lazy(
  () => require("../coverage/page") as typeof import("../coverage/page"),
);
const htmlFormatter = lazy(
  () => require("@cucumber/html-formatter") as typeof import("@cucumber/html-formatter"),
);

const RENDERERS: Record<Format, (envelopes: Envelope[], file: string) => Readable> = {
  messages: (envelopes) =>
    Readable.from(envelopes.map((envelope) => `${JSON.stringify(envelope)}\n`)),
  junit: (envelopes) => Readable.from([junit().junitXml(envelopes)]),
  html: (envelopes) => Readable.from(envelopes).pipe(new (htmlFormatter().CucumberHtmlStream)()),
  coverage: (envelopes, file) => Readable.from([coveragePage().renderCoverage(envelopes, file)]),
};

export async function writeReport(
  format: Format,
  file: string,
  envelopes: Envelope[],
): Promise<void> {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    await pipeline(RENDERERS[format](envelopes, file), fs.createWriteStream(file));
  } catch (error) {
    throw new Failure(
      `The ${format} report cannot be written to ${displayPath(file)}: ${messageOf(error)}`,
    );
  }
}
