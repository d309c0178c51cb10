import path from "node:path";
import type { Body, Part } from "../http/body";
import { proxyFor } from "../http/connections";
import { isText } from "../http/guess-type";
import type { HeaderList } from "../http/headers";
import { textOf, type HttpRequest } from "../http/messages";
import type { Settings } from "../options/settings";
import type { Secrets } from "../secrets/secrets";
import { byteSize } from "../text/words";
import { shellQuote } from "./shell";
import { escapeControls } from "./terminal";

const MAX_INLINE_BYTES = 10_000;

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
  bytes.length <= MAX_INLINE_BYTES && isText(bytes) && !bytes.includes(0) && bytes.at(-1) !== 0x0a;

/** As curl's -F reads a file name. */
const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

class CurlCommand {
  readonly words: string[] = [];
  private readonly notes: string[] = [];
  private input?: Buffer;

  constructor(
    private readonly secrets: Secrets,
    private readonly headers: HeaderList,
  ) {}

  /** The bytes without their secrets. Undefined if there are some that cannot be cut out. */
  private hidden(bytes: Buffer, name = ""): Buffer | undefined {
    const text = isText(bytes) ? bytes.toString() : textOf(bytes, this.headers);
    const hidden = this.secrets.hideNamed(name, text);
    if (hidden === text) return bytes;
    return isText(bytes) ? Buffer.from(hidden) : undefined;
  }

  /**
   * The name of a file that holds the bytes: their own, standard input, or one that the user must
   * write.
   */
  private source(bytes: Buffer, file: string | undefined, field?: string): string {
    if (file) return path.resolve(file);
    if (bytes.length <= MAX_INLINE_BYTES && !this.input) {
      this.input = this.hidden(bytes, field);
      if (this.input) return "-";
    }
    const name = `body-${this.notes.length + 1}`;
    this.notes.push(`save the ${byteSize(bytes.length)} that were sent as ${name}`);
    return name;
  }

  private addPart({ name, content, filename, type, file }: Part): void {
    const isFile = filename !== undefined;
    if (!isFile && !type && fitsInWord(content)) {
      const value = this.secrets.hideNamed(name, content.toString());
      this.words.push("--form-string", word(`${name}=${value}`));
      return;
    }
    const source = this.source(content, file, name);
    const details = [
      (isFile ? "@" : "<") + (source === "-" ? source : quoted(source)),
      ...(isFile ? [`filename=${quoted(filename)}`] : []),
      ...(type ? [`type=${type}`] : []),
    ];
    this.words.push("-F", word(`${name}=${details.join(";")}`));
  }

  addHeaders(body: Body | undefined): void {
    const { headers, secrets, words } = this;
    // curl makes its own boundary, and adds a Content-Type to a body unless told not to.
    for (const [name, value] of (body?.parts ? headers.without("content-type") : headers).lines) {
      const line = value === "" ? `${name};` : `${name}: ${secrets.hideNamed(name, value)}`;
      words.push("-H", word(line));
    }
    if (body && !headers.has("content-type")) words.push("-H", "'Content-Type:'");
  }

  addBody({ bytes, parts, file }: Body): void {
    if (parts) parts.forEach((part) => this.addPart(part));
    else if (!file && fitsInWord(bytes))
      this.words.push("--data-raw", word(this.secrets.hide(bytes.toString())));
    else this.words.push("--data-binary", word(`@${this.source(bytes, file)}`));
  }

  toString(): string {
    const pipe = this.input ? `${printf(this.input)} | ` : "";
    const comment = this.notes.length > 0 ? ` # ${this.notes.join("; ")}` : "";
    return `${pipe}curl ${this.words.join(" ")}${comment}`;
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
  const command = new CurlCommand(secrets, headers);
  const { words } = command;
  if (method === "HEAD" && !body) words.push("--head");
  else if (method !== "GET" || body) words.push("-X", shellQuote(method));
  words.push(word(secrets.hide(url)), ...connectionWords(url, settings, secrets));
  command.addHeaders(body);
  if (body) command.addBody(body);
  return command.toString();
}
