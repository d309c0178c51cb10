import { waitForOneMore } from "../../arrivals/waiting";
import { wholeNumber } from "../../assertions/length";
import { claim, type Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { SHOULD_NOT, stepsFor } from "../../steps/define";
import { getFromApi } from "../../steps/sending/send";
import { count, quote } from "../../text/words";
import { emailContains, hasAttachment, isSentTo, matchInEmail, onlyLink } from "./checks";
import type { ReceivedEmail } from "./email";
import { requireMailbox } from "./require-mailbox";

const { Check, CheckAndOpposite, Given, When } = stepsFor({ heading: "Email" });
const common = { origin: "behat-api-jest", needs: "mail" } as const;
const check = { ...common, waits: true };

const UNREACHABLE =
  'The API cannot know where the mail server is, since this run has not started it. Set "mail.port", and point the API at that port of 127.0.0.1.';

interface Wanted {
  /** Exactly so many. By default, one or more. */
  amount?: number;
  address?: string;
  subject?: string;
}

/** `:count` also takes the first word of "an email …" and "no emails …". */
function amountOf(written: string): number | undefined {
  if (/^an$/i.test(written)) return undefined;
  return /^no$/i.test(written) ? 0 : wholeNumber(written);
}

/** The latest email to the wanted address becomes "the email". */
async function sent({ state }: StepCall, { amount, address, subject }: Wanted): Promise<Verdict> {
  const mailbox = requireMailbox(state.suite);
  const hasAddress = address === undefined ? () => true : isSentTo(address);
  const all = await mailbox.received(() => waitForOneMore(amount ?? 1, state.deadline));
  if (!mailbox.isReachable) throw new Failure(UNREACHABLE);
  const emails = all.filter(
    (email) => hasAddress(email) && (subject === undefined || email.subject === subject),
  );
  if (address !== undefined) mailbox.log.chosen = emails.at(-1) ?? mailbox.log.chosen;
  const holds = amount === undefined ? emails.length > 0 : emails.length === amount;
  const to = address === undefined ? "" : ` to ${quote(address)}`;
  const about = subject === undefined ? "" : ` with the subject ${quote(subject)}`;
  return claim(holds, () => [
    amount === undefined ? "an email" : count(amount, "email").replace(/^0 emails/, "no email"),
    `have been sent${to}${about}`,
    emails.length === 0 ? "none was" : count(emails.length, "was", "were"),
  ]);
}

/** The one that a step has chosen, or else the only one. */
async function theEmail({ state }: StepCall): Promise<ReceivedEmail> {
  const mailbox = requireMailbox(state.suite);
  if (mailbox.log.chosen) return mailbox.log.chosen;
  const [email, ...others] = await mailbox.received();
  if (!email) throw new Failure("This step needs an email, and none was sent in this scenario.");
  if (others.length === 0) return email;
  throw new Failure(
    `${others.length + 1} emails were sent. Say which one is "the email" first, with: an email should have been sent to "…"`,
  );
}

Check(
  "an email should have been sent to :address",
  {
    ...check,
    description:
      'By the envelope, so Cc and Bcc count, and in any letter case. The latest such one becomes "the email". `within` waits for it without sending anything.',
    keywords: ["mail", "smtp", "inbox", "received", "recipient"],
    example: 'an email should have been sent to "ada@example.test"',
  },
  (call, address) => sent(call, { address }),
);

Check(
  "an email should have been sent to :address with the subject :subject",
  {
    ...check,
    description: "The same, with exactly that subject.",
    keywords: ["mail"],
    example: 'an email should have been sent to "ada@example.test" with the subject "Welcome"',
  },
  (call, address, subject) => sent(call, { address, subject }),
);

Check(
  "no email should have been sent",
  {
    ...check,
    description:
      "None in this scenario. It waits 50 ms for a late one, or all the time of a `within`.",
    keywords: ["mail", "never"],
    example: "no email should have been sent",
  },
  (call) => sent(call, { amount: 0 }),
);

Check(
  "no email should have been sent to :address",
  {
    ...check,
    description: "The same, for one recipient.",
    example: 'no email should have been sent to "grace@example.test"',
  },
  (call, address) => sent(call, { amount: 0, address }),
);

Check(
  ":count email(s) should have been sent",
  {
    ...check,
    description: "Exactly so many in this scenario. One message to several people counts once.",
    keywords: ["mail", "once"],
    example: "2 emails should have been sent",
  },
  (call, amount) => sent(call, { amount: amountOf(amount) }),
);

Check(
  ":count email(s) should have been sent to :address",
  {
    ...check,
    description: 'The same, for one recipient. The latest of them becomes "the email".',
    example: '1 email should have been sent to "ada@example.test"',
  },
  (call, amount, address) => sent(call, { amount: amountOf(amount), address }),
);

CheckAndOpposite(
  "the email should contain :text",
  SHOULD_NOT,
  {
    ...check,
    description:
      "In its decoded subject, text or HTML, with or without the markup. Any run of white space counts as one space.",
    keywords: ["mail", "body"],
    example: 'the email should contain "Hello Ada"',
  },
  async (call, text) => emailContains(await theEmail(call), text),
);

Check(
  "the email should have the attachment :name",
  {
    ...check,
    description: "A file of exactly that name.",
    keywords: ["mail", "file", "pdf"],
    example: 'the email should have the attachment "invoice.pdf"',
  },
  async (call, name) => hasAttachment(await theEmail(call), name),
);

When(
  "I follow the link in the email",
  {
    ...common,
    description:
      "Gets its only link. The path and query go to the API's origin, whatever host the link names.",
    keywords: ["mail", "click", "confirm", "verify", "reset"],
    example: "I follow the link in the email",
  },
  async (call) => getFromApi(call, onlyLink(await theEmail(call))),
);

When(
  "I follow the link in the email that contains :text",
  {
    ...common,
    description: "The same, with the only link whose URL contains the text.",
    example: 'I follow the link in the email that contains "/reset"',
  },
  async (call, text) => getFromApi(call, onlyLink(await theEmail(call), text)),
);

Given(
  "I remember the match of :pattern in the email as :name",
  {
    ...common,
    description:
      "Keeps the first group of a regular expression, or else its whole match. It looks in the text, the words of the HTML, the subject, the links and the HTML's source, in that order.",
    keywords: ["mail", "code", "otp", "capture", "extract", "regex"],
    example: String.raw`I remember the match of "/Code: (\d+)/" in the email as "code"`,
  },
  async (call, pattern, name) => {
    const { variables, dialect } = call.state;
    const json = matchInEmail(await theEmail(call), pattern, dialect.comparing.values);
    variables.set(name, { json, form: "text" });
  },
);
