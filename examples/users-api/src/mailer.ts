import { createTransport } from "nodemailer";
import { LIFETIME_MINUTES } from "./auth/reset-links";
import type { User } from "./users/user";

export interface MailUrls {
  smtpUrl: string;
  /** Where the links lead. A request's Host header could be forged. */
  publicUrl: string;
}

export class Mailer {
  constructor(private readonly urls: MailUrls) {}

  async sendResetLink({ username, email }: User, code: string): Promise<void> {
    const link = `${this.urls.publicUrl}/password-resets/${code}`;
    await createTransport(this.urls.smtpUrl).sendMail({
      from: "users@example.test",
      to: email,
      subject: "Choose a new password",
      text: `Hello ${username},\n\nThis link is good for ${LIFETIME_MINUTES} minutes:\n${link}\n`,
    });
  }
}
