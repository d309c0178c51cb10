/// <reference types="node" preserve="true" />

export interface MailOption {
  /**
   * The variable that gives the server's URL to `server` or `app`. Or a map of variables to
   * templates with `{{ mail.host }}`, `{{ mail.port }}` and `{{ mail.url }}`.
   * @default "SMTP_URL"
   * @example { SMTP_HOST: "{{ mail.host }}", SMTP_PORT: "{{ mail.port }}" }
   */
  env?: string | Record<string, string>;
  /** A fixed port, for an API that someone else starts. By default it takes a free one. */
  port?: number;
}

export interface MailOptions {
  /**
   * Starts a loopback SMTP server that takes any credentials and delivers nothing.
   * @example mail: {}
   */
  mail?: MailOption;
}

/** A file in an email, attached or inline. */
export interface EmailAttachment {
  /** Empty if it has no name. */
  readonly filename: string;
  /** Its media type, such as `application/pdf`. */
  readonly contentType: string;
  /** Its decoded bytes. */
  readonly content: Buffer;
}

/** A message that the API has sent, decoded. A part that it lacks is an empty string. */
export interface Email {
  /** The address in its From header, without the name. */
  readonly from: string;
  /** The recipients of the envelope, so also those of Cc and Bcc. */
  readonly to: readonly string[];
  /** Its subject line. */
  readonly subject: string;
  /** Its plain-text body. */
  readonly text: string;
  /** The source of its HTML body. */
  readonly html: string;
  /** The http and https URLs that it links to or shows, each once. */
  readonly links: readonly string[];
  /** Its files, in order. */
  readonly attachments: readonly EmailAttachment[];
  /** By lower-case name; repeated headers are joined by `, `. */
  readonly headers: Record<string, string | undefined>;
}

/** The server of the `mail` option. Its messages last one scenario or test. */
export interface Mail {
  /** Where it listens, such as `smtp://127.0.0.1:2525`. */
  readonly url: string;
  /** The messages so far, in order. */
  readonly messages: readonly Email[];
  /**
   * Waits, as the steps do, for messages that are on their way, and then gives `messages`.
   * @example const [welcome] = await mail().received();
   */
  received(): Promise<readonly Email[]>;
}
