import path from "node:path";
import type { Body, Part } from "../http/body";
import { proxyFor } from "../http/connections";
import { isText } from "../http/guess-type";
import type { HttpRequest } from "../http/messages";
import type { Settings } from "../options/settings";
import type { Secrets } from "../secrets/secrets";
import { byteSize } from "../text/words";
import { escapeControls } from "./terminal";

const MAX_INLINE_BYTES = 10_000;

export function shellQuote(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

const octal = (bytes: Buffer): string =>
  Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

function printf(bytes: Buffer): string {
  const escapes: Record<string, string> = { "\n": "\\n", "\\": "\\\\", "%": "%%" };
  const format = bytes
    .toString("latin1")
    .replace(/^-|[^ -~]|[\\%]/g, (byte) => escapes[byte] ?? octal(Buffer.from(byte, "latin1")));
  return `printf ${shellQuote(format)}`;
}

/**
 * One word on one line, in any POSIX shell. Jest indents a message, which would change a value that
 * spans lines.
 */
function word(text: string): string {
  if (!/[\n\t]/.test(text) && escapeControls(text) === text)
    return `'${text.replaceAll("'", "'\\''")}'`;
  return `"$(${printf(Buffer.from(text))})"`;
}

/** A command substitution drops final line breaks and cannot hold a zero byte. */
const fitsInWord = (bytes: Buffer): boolean =>
  isText(bytes) && !bytes.includes(0) && bytes.at(-1) !== 0x0a;

class CurlCommand {
  readonly words: string[] = [];
  readonly notes: string[] = [];
  input?: Buffer;

  constructor(private readonly secrets: Secrets) {}

  private hidden(bytes: Buffer): Buffer {
    return isText(bytes) ? Buffer.from(this.secrets.hide(bytes.toString())) : bytes;
  }

  /**
   * The name of a file that holds the bytes: their own, standard input, or one that the user must
   * write.
   */
  private source(bytes: Buffer, file: string | undefined): string {
    if (file) return path.resolve(file);
    if (bytes.length <= MAX_INLINE_BYTES && !this.input) {
      this.input = this.hidden(bytes);
      return "-";
    }
    const name = `body-${this.notes.length + 1}`;
    this.notes.push(`save the ${byteSize(bytes.length)} that were sent as ${name}`);
    return name;
  }

  private addPart({ name, content, filename, type, file }: Part): void {
    const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
    if (
      filename === undefined &&
      !type &&
      fitsInWord(content) &&
      content.length <= MAX_INLINE_BYTES
    ) {
      this.words.push(
        "--form-string",
        word(`${name}=${this.secrets.hideNamed(name, content.toString())}`),
      );
      return;
    }
    const details =
      (filename === undefined ? "" : `;filename=${quoted(filename)}`) +
      (type ? `;type=${type}` : "");
    const source = this.source(content, file);
    this.words.push(
      "-F",
      word(
        `${name}=${filename === undefined ? "<" : "@"}${source === "-" ? source : quoted(source)}${details}`,
      ),
    );
  }

  addBody({ bytes, parts, file }: Body): void {
    if (parts) parts.forEach((part) => this.addPart(part));
    else if (!file && bytes.length <= MAX_INLINE_BYTES && fitsInWord(bytes))
      this.words.push("--data-raw", word(this.hidden(bytes).toString()));
    else this.words.push("--data-binary", word(`@${this.source(bytes, file)}`));
  }
}

function connectionWords(
  url: string,
  settings: Pick<Settings, "tls" | "proxy">,
  secrets: Secrets,
): string[] {
  const { ca, cert, key, insecure } = settings.tls;
  const proxy = proxyFor(url, settings)?.href;
  const isSecure = url.startsWith("https:");
  const options = {
    "--proxy": proxy && secrets.hide(proxy),
    ...(isSecure && { "--cacert": ca, "--cert": cert, "--key": key }),
  };
  return [
    ...Object.entries(options).flatMap(([flag, value]) => (value ? [flag, word(value)] : [])),
    ...(isSecure && insecure ? ["--insecure"] : []),
  ];
}

/**
 * A command that repeats the request. Secrets are hidden before quoting, which would respell them.
 */
export function curlCommand(
  { method, url, headers, body }: HttpRequest,
  settings: Pick<Settings, "tls" | "proxy">,
  secrets: Secrets,
): string {
  const command = new CurlCommand(secrets);
  const { words, notes } = command;
  if (method === "HEAD" && !body) words.push("--head");
  else if (method !== "GET" || body) words.push("-X", shellQuote(method));
  words.push(word(secrets.hide(url)), ...connectionWords(url, settings, secrets));
  // curl makes its own boundary, and adds a Content-Type to a body unless told not to.
  for (const [name, value] of (body?.parts ? headers.without("content-type") : headers).lines) {
    words.push(
      "-H",
      word(value === "" ? `${name};` : `${name}: ${secrets.hideNamed(name, value)}`),
    );
  }
  if (body && !headers.has("content-type")) words.push("-H", "'Content-Type:'");
  if (body) command.addBody(body);
  return `${command.input ? `${printf(command.input)} | ` : ""}curl ${words.join(" ")}${notes.length > 0 ? ` # ${notes.join("; ")}` : ""}`;
}
