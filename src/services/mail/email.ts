// Decodes a message, and shows it in failures and reports.
import PostalMime from "postal-mime";
import type { ArrivalKind } from "../../arrivals/inbox";
import { HeaderList } from "../../http/headers";
import { decodeCharset } from "../../text/charset";
import { byteSize, clip, listSome, quote } from "../../text/words";
import { linksInText, readHtml } from "./links";
import type { Envelope } from "./smtp";
import type { Email } from "./types";

const REPORTED_BODY = 100_000;

export interface ReceivedEmail extends Omit<Email, "headers"> {
  headers: HeaderList;
  /** What its HTML says, without the markup. */
  htmlWords: string;
}

/** Node 20 reads Windows-1252 as Latin-1, which turns € and curly quotes into control codes. */
const mended = (text = ""): string =>
  text.replace(/[\x80-\x9f]+/g, (run) => decodeCharset(Buffer.from(run, "latin1"), "cp1252"));

export async function readEmail(envelope: Envelope, raw: Buffer): Promise<ReceivedEmail> {
  const parsed = await PostalMime.parse(raw);
  const text = mended(parsed.text);
  const html = mended(parsed.html);
  const page = readHtml(html);
  return {
    from: parsed.from?.address || envelope.from,
    to: envelope.to,
    subject: mended(parsed.subject),
    text,
    html,
    htmlWords: page.words,
    links: [...new Set([...page.links, ...linksInText(text)])],
    attachments: parsed.attachments.map(({ filename, mimeType, content }) => ({
      filename: mended(filename ?? ""),
      contentType: mimeType,
      content: Buffer.from(content as ArrayBuffer),
    })),
    headers: new HeaderList(
      parsed.headers.map(({ key, value }) => [key, PostalMime.decodeWords(value)] as const),
    ),
  };
}

function describe({ from, to, subject, text, html, attachments }: ReceivedEmail): string {
  const head = [
    `From: ${from}`,
    `To: ${to.join(", ")}`,
    `Subject: ${subject}`,
    ...attachments.map(
      ({ filename, contentType, content }) =>
        `Attachment: ${filename} (${contentType}, ${byteSize(content.length)})`,
    ),
  ];
  const bodies = [text, html].filter(Boolean).map((body) => clip(body.trim(), REPORTED_BODY));
  return [head.join("\n"), ...bodies].join("\n\n");
}

export const EMAILS: ArrivalKind<ReceivedEmail> = {
  noun: "email",
  heading: "Emails that were sent",
  none: "No email was sent.",
  line: ({ to, subject }, width) => `to ${listSome(to, 5, width)}: ${quote(subject, width)}`,
  details: describe,
};
