import type { HeaderList } from "../http/headers";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { percentDecode } from "../http/url";
import { isContainer, type Json } from "../json/value";
import { forEachKey } from "../json/walk";
import type { Settings } from "../options/settings";
import { findNamedValues, isStandIn } from "./named-values";
import { SecretNames } from "./names";
import { HIDDEN, SecretValues } from "./values";

const SCHEME = /^(Basic|Bearer|Digest|Token|JWT|Negotiate|ApiKey) +(?=\S)/i;
const URL_CREDENTIALS = /(?<=\/\/[^\s/:@]*:)[^\s/]+(?=@)/g;

/**
 * Learns the secrets of one test file as they pass by, and hides them in output. It never changes
 * what is sent or compared.
 */
export class Secrets {
  readonly names = new SecretNames();
  private readonly values = new SecretValues();

  constructor(private readonly settings: Pick<Settings, "secrets" | "showSecrets">) {
    this.names.add(settings.secrets);
  }

  note(secret: string): void {
    if (!isStandIn(secret)) this.values.add(secret);
  }

  /**
   * Notes the value if its name is a secret one, and in any case what stands under secret keys
   * inside it.
   */
  noteNamed(name: string, value: Json): void {
    if (this.names.has(name)) this.noteAll(name, value);
    else if (typeof value === "string") this.noteText(value);
    else forEachKey(value, (key, child) => this.names.has(key) && this.noteAll(key, child));
  }

  private noteAll(name: string, value: Json): void {
    if (isContainer(value)) return value.forEach((child: Json) => this.noteAll(name, child));
    if (value === null || typeof value === "boolean") return;
    const text = String(value);
    if (/cookie/i.test(name) && text.includes("=")) {
      const pairs = /set-cookie/i.test(name) ? text.split(";", 1) : text.split(";");
      for (const pair of pairs) this.note(pair.slice(pair.indexOf("=") + 1).trim());
      return;
    }
    const credentials = text.replace(SCHEME, "");
    this.note(credentials);
    if (/^Basic /i.test(text))
      this.note(/:(.*)/s.exec(Buffer.from(credentials, "base64").toString())?.[1] ?? "");
    // Under a scheme that is not known, the last word may be echoed alone.
    else if (/authorization/i.test(name))
      this.note(credentials.slice(credentials.lastIndexOf(" ") + 1));
  }

  noteText(text: string): void {
    for (const { value } of findNamedValues(text, this.names)) this.noteAll("", value);
    if (text.includes("@"))
      for (const password of text.match(URL_CREDENTIALS) ?? [])
        this.note(percentDecode(password).toString());
  }

  noteHeaders(headers: HeaderList): void {
    for (const [name, value] of headers.lines) this.noteNamed(name, value);
  }

  noteRequest({ url, headers, body }: HttpRequest): void {
    this.noteText(url);
    this.noteHeaders(headers);
    if (body?.parts)
      for (const { name, content, filename } of body.parts)
        this.noteNamed(filename ? "" : name, content.toString());
    else if (body) this.noteText(body.bytes.toString());
  }

  noteResponse(response: HttpResponse): void {
    this.noteHeaders(response.headers);
    this.noteText(response.text);
  }

  /** A key that must not be exposed is not to be exposed by the failure about it either. */
  noteForbidden(keys: readonly string[], response: HttpResponse): void {
    this.names.add(keys);
    this.noteResponse(response);
  }

  /**
   * The value for display under its name: hidden whole if the name is secret, but for a scheme such
   * as `Bearer`.
   */
  hideNamed(name: string, value: string): string {
    if (this.settings.showSecrets || !this.names.has(name)) return this.hide(value);
    return (SCHEME.exec(value)?.[0] ?? "") + HIDDEN;
  }

  readonly hide = (text: string): string => {
    if (this.settings.showSecrets) return text;
    if (this.values.has(text)) return HIDDEN;
    let output = "";
    let copied = 0;
    for (const { start, end, unquoted, value } of findNamedValues(text, this.names)) {
      output +=
        text.slice(copied, start) +
        (unquoted ? `"${HIDDEN}"` : (SCHEME.exec(value)?.[0] ?? "") + HIDDEN);
      copied = end;
    }
    const byName = (output + text.slice(copied)).replace(URL_CREDENTIALS, HIDDEN);
    const withoutBasic = byName.replace(/(?<=\bBasic )[A-Za-z0-9+/]{4,}=*/g, (token) =>
      /^[^\0-\x1f\uFFFD]*:/.test(Buffer.from(token, "base64").toString()) ? HIDDEN : token,
    );
    return this.values.hideIn(withoutBasic, this.names.anywhere);
  };
}
