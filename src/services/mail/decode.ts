// Decodes a raw message.
import PostalMime from "postal-mime";
import { HeaderList } from "../../http/headers";
import { decodeCharset } from "../../text/charset";
import type { ReceivedEmail } from "./email";
import { linksInText, readHtml } from "./links";
import type { Envelope } from "./smtp";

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
