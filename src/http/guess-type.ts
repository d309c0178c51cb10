import { isUtf8 } from "node:buffer";
import { BINARY_TYPE, JSON_TYPE } from "./body";

/** Tested against the first bytes, in hex. */
const SIGNATURES: [RegExp, string][] = [
  [/^89504e470d0a1a0a/, "image/png"],
  [/^ffd8ff/, "image/jpeg"],
  [/^474946383[79]61/, "image/gif"],
  [/^52494646.{8}57454250/, "image/webp"],
  [/^(49492a00|4d4d002a)/, "image/tiff"],
  [/^255044462d/, "application/pdf"],
  [/^504b0304/, "application/zip"],
  [/^1f8b08/, "application/gzip"],
];

export function isText(bytes: Buffer): boolean {
  return (
    isUtf8(bytes) &&
    !bytes.subarray(0, 8000).some((byte) => byte < 7 || (byte > 13 && byte < 32 && byte !== 27))
  );
}

function isJsonContainer(text: string): boolean {
  try {
    return /^\s*[[{]/.test(text) && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

/** A media type from the content alone, for the common kinds that libmagic knows. */
export function guessType(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 12);
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  if (known) return known[1];
  if (!isText(bytes)) return BINARY_TYPE;
  const text = bytes.toString();
  if (/^\uFEFF?(<\?xml[^>]*>\s*)?<svg\b/.test(text)) return "image/svg+xml";
  if (/^\uFEFF?<\?xml\s/.test(text)) return "text/xml";
  if (/^\s*<(!doctype html|html)\b/i.test(text)) return "text/html";
  return isJsonContainer(text) ? JSON_TYPE : "text/plain";
}
