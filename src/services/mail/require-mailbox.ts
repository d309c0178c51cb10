import { FinalFailure } from "../../errors/final-failure";
import type { Suite } from "../../suite/suite";
import type { Mailbox } from "./mailbox";

export function requireMailbox({ services }: Suite): Mailbox {
  const mailbox = services.get<Mailbox>("mail");
  if (mailbox) return mailbox;
  throw new FinalFailure(
    'Reading email needs the "mail" option. With mail: {}, the API finds the mail server in SMTP_URL.',
  );
}
