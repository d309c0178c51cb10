import { randomBytes } from "node:crypto";
import path from "node:path";
import { readBytes } from "../files/read";
import { lazy } from "../util/memoize";
import { encodeForm, type Field } from "./form";
import { percentEncode } from "./url";

export interface Part {
  name: string;
  content: Buffer;
  filename?: string;
  type?: string;
  /** Where the content was read from. */
  file?: string;
}

export interface Body {
  bytes: Buffer;
  /** The string that the bytes encode, if it was written as one. */
  text?: string;
  /** Replaces any Content-Type that was set. */
  type?: string;
  /** Applies unless a Content-Type was set. */
  defaultType?: string;
  file?: string;
  parts?: Part[];
}

export const JSON_TYPE = "application/json";
export const FORM_TYPE = "application/x-www-form-urlencoded";
export const BINARY_TYPE = "application/octet-stream";

const mimeTypes = lazy((): typeof import("mime-types") => require("mime-types"));

export function textBody(text: string, defaultType?: string): Body {
  return { bytes: Buffer.from(text), text, defaultType };
}

export function jsonBody(json: string): Body {
  return { bytes: Buffer.from(json), text: json, type: JSON_TYPE };
}

export function formBody(fields: Parameters<typeof encodeForm>[0]): Body {
  return { bytes: Buffer.from(encodeForm(fields)), type: FORM_TYPE };
}

export function textPart([name, value]: Field): Part {
  return { name, content: Buffer.from(value) };
}

export function typeByExtension(filename: string): string {
  return mimeTypes().lookup(path.extname(filename)) || BINARY_TYPE;
}

export function filePart(name: string, file: string): Part {
  return {
    name,
    file,
    content: readBytes(file),
    filename: path.basename(file),
    type: typeByExtension(file),
  };
}

// As browsers do it, so that a name cannot end its quotes or its line.
const escapeName = (name: string): string => name.replace(/["\r\n]/g, percentEncode);

export function multipartBody(parts: Part[]): Body {
  const boundary = randomBytes(16).toString("hex");
  const chunks = parts.flatMap(({ name, filename, type, content }) => {
    const file = filename === undefined ? "" : `; filename="${escapeName(filename)}"`;
    const typeLine = type ? `Content-Type: ${type.replace(/[\r\n]/g, percentEncode)}\r\n` : "";
    const head = `--${boundary}\r\nContent-Disposition: form-data; name="${escapeName(name)}"${file}\r\n${typeLine}\r\n`;
    return [Buffer.from(head), content, Buffer.from("\r\n")];
  });
  return {
    bytes: Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
    type: `multipart/form-data; boundary=${boundary}`,
    parts,
  };
}
