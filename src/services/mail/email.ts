// A received email, and how failures and reports show it.
import type { ArrivalKind } from "../../arrivals/inbox";
import type { HeaderList } from "../../http/headers";
import { byteSize, clip, listSome, quote } from "../../text/words";
import type { Email } from "./types";

const REPORTED_BODY = 100_000;

export interface ReceivedEmail extends Omit<Email, "headers"> {
  headers: HeaderList;
  /** What its HTML says, without the markup. */
  htmlWords: string;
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
