import { pipeline, type Readable, type Transform } from "node:stream";
import zlib from "node:zlib";
import { messageOf } from "../errors/failure";
import { byteSize, quote } from "../text/words";
import { codeOf, Fault } from "./faults";
import type { HeaderList } from "./headers";
import { zstdFrames } from "./zstd";

type Decode = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

interface Decoder {
  whole: Decode;
  streaming: () => Transform;
}

/** Node has these from 22.15 on. */
const { zstdDecompressSync, createZstdDecompress } = zlib as {
  zstdDecompressSync?: Decode;
  createZstdDecompress?: () => Transform;
};

// Some servers send "deflate" without its zlib wrapper.
const inflate: Decode = (bytes, options) => {
  const hasWrapper =
    bytes.length > 1 && (bytes.readUInt8() & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0;
  return hasWrapper ? zlib.inflateSync(bytes, options) : zlib.inflateRawSync(bytes, options);
};

function frameByFrame(decodeFrame: Decode): Decode {
  return (bytes, options) => {
    const decoded: Buffer[] = [];
    let size = 0;
    for (const frame of zstdFrames(bytes)) {
      const content = decodeFrame(frame, options);
      size += content.length;
      if (size > options.maxOutputLength) throw tooLarge(options.maxOutputLength);
      decoded.push(content);
    }
    return Buffer.concat(decoded);
  };
}

const gzip = { whole: zlib.gunzipSync, streaming: zlib.createGunzip };
const DECODERS = new Map<string, Decoder>([
  ["gzip", gzip],
  ["x-gzip", gzip],
  ["deflate", { whole: inflate, streaming: zlib.createInflate }],
  ["br", { whole: zlib.brotliDecompressSync, streaming: zlib.createBrotliDecompress }],
]);
if (zstdDecompressSync && createZstdDecompress)
  DECODERS.set("zstd", {
    whole: frameByFrame(zstdDecompressSync),
    streaming: createZstdDecompress,
  });

/** What servers write there when they mean none. */
const NO_ENCODING = ["", "identity", "none", "utf-8", "utf8"];

export function tooLarge(limit: number): Fault {
  return new Fault(
    `the response body is larger than ${byteSize(limit)}. Raise the "maxResponseBytes" option if that is right.`,
  );
}

/** The body's encodings, in the order in which they are undone. */
export function encodingsOf(headers: HeaderList): string[] {
  const names = headers.get("content-encoding")?.toLowerCase().split(",") ?? [];
  return names
    .map((name) => name.trim())
    .filter((name) => !NO_ENCODING.includes(name))
    .reverse();
}

export function whyUnreadable(
  encodings: string[],
  subject = "The response body",
): string | undefined {
  const unknown = encodings.find((name) => !DECODERS.has(name));
  if (unknown === undefined) return undefined;
  const reason =
    unknown === "zstd"
      ? "which needs Node 22.15 or later"
      : "and only gzip, deflate, br and zstd are known";
  return `${subject} cannot be read: it has the Content-Encoding ${quote(unknown)}, ${reason}.`;
}

const decoderOf = (encoding: string): Decoder => DECODERS.get(encoding) as Decoder;

/** axios would accept a truncated stream as if it were whole, so the body is decoded here. */
export function decompress(bytes: Buffer, headers: HeaderList, limit: number): { bytes: Buffer } {
  const encodings = encodingsOf(headers);
  const unreadable = whyUnreadable(encodings, "its body");
  if (unreadable) throw new Fault(unreadable);
  for (const encoding of encodings) {
    try {
      bytes = decoderOf(encoding).whole(bytes, { maxOutputLength: Math.min(limit, 2 ** 32) });
    } catch (error) {
      if (error instanceof Fault || codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limit);
      throw new Fault(`the ${encoding} body is truncated or corrupt (${messageOf(error)}).`);
    }
  }
  return { bytes };
}

/** Destroying the result destroys the source, and the source's errors become the result's. */
export function decompressing(source: Readable, encodings: string[]): Readable {
  return encodings.reduce<Readable>(
    (stream, encoding) => pipeline(stream, decoderOf(encoding).streaming(), () => undefined),
    source,
  );
}
