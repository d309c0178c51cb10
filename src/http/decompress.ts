import zlib from "node:zlib";
import { messageOf } from "../errors/failure";
import { byteSize } from "../text/words";
import { codeOf, Fault } from "./faults";
import type { HeaderList } from "./headers";

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

// Some servers send "deflate" without its zlib wrapper.
const hasZlibHeader = (bytes: Buffer): boolean =>
  bytes.length > 1 && (bytes.readUInt8() & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0;

const DECODERS = new Map<string, Decoder>([
  ["gzip", zlib.gunzipSync],
  ["x-gzip", zlib.gunzipSync],
  [
    "deflate",
    (bytes, options) =>
      (hasZlibHeader(bytes) ? zlib.inflateSync : zlib.inflateRawSync)(bytes, options),
  ],
  ["br", zlib.brotliDecompressSync],
]);

export function tooLarge(limit: number): Fault {
  return new Fault(
    `the response body is larger than ${byteSize(limit)}. Raise the "maxResponseBytes" option if that is right.`,
  );
}

/** axios would accept a truncated stream as if it were whole, so the body is decoded here. */
export function decompress(
  bytes: Buffer,
  headers: HeaderList,
  limit: number,
  hidesContentEncoding = false,
): { bytes: Buffer; headers: HeaderList } {
  const named = (headers.get("content-encoding") ?? "").toLowerCase().split(/\s*,\s*/);
  const encodings = named.filter(
    (name) => !["", "identity", "none", "utf-8", "utf8"].includes(name),
  );
  if (bytes.length === 0 || encodings.length === 0) return { bytes, headers };
  for (const encoding of encodings.reverse()) {
    const decode = DECODERS.get(encoding);
    if (!decode)
      throw new Fault(
        `the body has the Content-Encoding "${encoding}", and only gzip, deflate and br can be read.`,
      );
    try {
      bytes = decode(bytes, { maxOutputLength: Math.min(limit, 2 ** 32) });
    } catch (error) {
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limit);
      throw new Fault(`the ${encoding} body is truncated or corrupt (${messageOf(error)}).`);
    }
  }
  return { bytes, headers: hidesContentEncoding ? headers.without("content-encoding") : headers };
}
