// What the steps ask of emails.
import { domainToUnicode } from "node:url";
import { existingMatch, type Subject } from "../../assertions/text";
import type { ValueRules } from "../../assertions/value-rules";
import { claim, type Verdict } from "../../assertions/verdict";
import { Failure } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { firstLines, indent, listSome, quote } from "../../text/words";
import { collapseSpaces } from "../../xml/page-text";
import type { ReceivedEmail } from "./email";

const ADDRESS = /^[^\s<>@,;*]+@[^\s<>@,;*]+$/;
const SHOWN_TEXT = 600;
const LISTED_LINKS = 10;

function comparable(address: string): string {
  const [local, domain = ""] = address.split("@");
  return `${local}@${domainToUnicode(domain) || domain}`.normalize().toLowerCase();
}

/** A check that none went to something other than an address could never fail. */
export function isSentTo(address: string): (email: ReceivedEmail) => boolean {
  if (!ADDRESS.test(address))
    throw new FinalFailure(
      `${quote(address)} is not one email address. Write it whole and without a name, as in "ada@example.test".`,
    );
  return ({ to }) => to.map(comparable).includes(comparable(address));
}

const nameOf = ({ subject }: ReceivedEmail): string => `the email ${quote(subject)}`;

/** What a person reads comes first, so a pattern finds a code before a colour in the markup. */
function textsOf(email: ReceivedEmail): [Subject, ...Subject[]] {
  const { text, htmlWords, subject, links, html } = email;
  const name = nameOf(email);
  const fact = `it says ${quote(text.trim() || htmlWords, SHOWN_TEXT)}`;
  const others = [htmlWords, subject, ...links, html].map((other) => ({ name, text: other }));
  return [{ name, text, fact }, ...others];
}

/** A line may be wrapped anywhere, so any run of white space equals any other. */
export function emailContains(email: ReceivedEmail, wanted: string): Verdict {
  const texts = textsOf(email);
  const holder = texts.find(({ text }) => collapseSpaces(text).includes(collapseSpaces(wanted)));
  return claim(holder !== undefined, () => [
    nameOf(email),
    `contain ${quote(wanted)}`,
    holder ? "it does" : (texts[0].fact as string),
  ]);
}

export const matchInEmail = (email: ReceivedEmail, pattern: string, rules: ValueRules): string =>
  existingMatch(textsOf(email), pattern, rules);

export function hasAttachment(email: ReceivedEmail, name: string): Verdict {
  const names = email.attachments.map(({ filename }) => filename.normalize());
  return claim(names.includes(name.normalize()), () => [
    nameOf(email),
    `have the attachment ${quote(name)}`,
    `it has ${listSome(names.map((each) => quote(each))) || "none"}`,
  ]);
}

/** The one link, or the one that contains `part`. */
export function onlyLink(email: ReceivedEmail, part?: string): string {
  const fitting = email.links.filter((link) => link.includes(part ?? ""));
  if (fitting.length === 1) return fitting[0] as string;
  const such = part === undefined ? "" : ` that contains ${quote(part)}`;
  const lines = [
    `Expected ${nameOf(email)} to have one link${such}, but it has ${fitting.length || "none"}.`,
  ];
  if (email.links.length > 0)
    lines.push("Its links:", indent(firstLines(email.links, LISTED_LINKS).join("\n")));
  if (part === undefined && fitting.length > 1)
    lines.push('Pick one with: I follow the link in the email that contains "…"');
  throw new Failure(lines.join("\n"));
}
