import fs from "node:fs";
import { fileURLToPath } from "node:url";
import type { XmlDocument } from "libxml2-wasm";
import { messageOf } from "../errors/failure";
import { lazy } from "../util/memoize";

export type Libxml = typeof import("libxml2-wasm");

let mayReadFiles = false;

/**
 * Lets a schema include its neighbours on disk. At any other time libxml2 can open nothing, and
 * never a URL.
 */
export function withLocalFiles<T>(work: () => T): T {
  mayReadFiles = true;
  try {
    return work();
  } finally {
    mayReadFiles = false;
  }
}

export const loadLibxml = lazy(async (): Promise<Libxml> => {
  const libxml = await import("libxml2-wasm");
  libxml.xmlRegisterInputProvider({
    match: (name) => mayReadFiles && name.startsWith("file:") && /\.(xsd|rng|xml)$/i.test(name),
    open(name) {
      const file = fileURLToPath(name);
      const bytes = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
      // libxml2 resolves the entities of an included schema, so one that declares an external
      // entity is not served.
      return bytes &&
        !/<!ENTITY[^>]*\b(SYSTEM|PUBLIC)\b/.test(bytes.toString("latin1").replaceAll("\0", ""))
        ? libxml.openBuffer(bytes)
        : undefined;
    },
    read: libxml.readBuffer,
    close: (handle) => (libxml.closeBuffer(handle), true),
  });
  return libxml;
});

/** `encoding` overrides the document's own declaration. */
export function parseXml(
  libxml: Libxml,
  bytes: Buffer,
  { encoding, url }: { encoding?: string; url?: string },
): XmlDocument {
  const { XML_PARSE_NO_XXE, XML_PARSE_NONET, XML_PARSE_BIG_LINES } = libxml.ParseOption;
  return libxml.XmlDocument.fromBuffer(bytes, {
    encoding,
    url,
    option: XML_PARSE_NO_XXE | XML_PARSE_NONET | XML_PARSE_BIG_LINES,
  });
}

/** libxml2's complaints, each with its line. */
export function complaintsOf(error: unknown): string[] {
  const { details } = error as { details?: { message: string; line: number }[] };
  if (!details?.length) return [messageOf(error).trim()];
  return details.map(({ message, line }) => (line > 0 ? `line ${line}: ` : "") + message.trim());
}
