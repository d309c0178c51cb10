// What `mail()` returns.
import type { Suite } from "../../suite/suite";
import { toSandbox, userArray, userPromise } from "../../util/realm";
import type { ReceivedEmail } from "./email";
import { requireMailbox } from "./require-mailbox";
import type { Email, Mail } from "./types";

function viewEmail(email: ReceivedEmail): Email {
  const { from, to, subject, text, html, links, attachments, headers } = email;
  return toSandbox({
    from,
    to: userArray(to),
    subject,
    text,
    html,
    links: userArray(links),
    attachments: userArray(attachments.map((attachment) => toSandbox({ ...attachment }))),
    headers: headers.toRecord(),
  });
}

export function userMail(suite: Suite): Mail {
  const mailbox = requireMailbox(suite);
  const view = (emails: ReceivedEmail[]): Email[] => userArray(emails.map(viewEmail));
  return toSandbox<Mail>({
    url: mailbox.url,
    get messages() {
      return view(mailbox.log.items);
    },
    received: () => userPromise(mailbox.received().then(view)),
  });
}
