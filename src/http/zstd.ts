const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const RUN_LENGTH_BLOCK = 1;

function headerSize(descriptor: number): number {
  const isSingleSegment = (descriptor >> 5) & 1;
  const contentSize = [isSingleSegment, 2, 4, 8][descriptor >> 6] as number;
  const dictionaryId = [0, 1, 2, 4][descriptor & 3] as number;
  const windowSize = isSingleSegment ? 0 : 1;
  return 5 + windowSize + dictionaryId + contentSize;
}

function endOfFrame(bytes: Buffer, start: number): number {
  const descriptor = bytes.readUInt8(start + 4);
  let position = start + headerSize(descriptor);
  for (let isLast = false; !isLast;) {
    const block = bytes.readUIntLE(position, 3);
    isLast = Boolean(block & 1);
    position += 3 + (((block >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : block >> 3);
  }
  const checksumSize = descriptor & 4;
  return position + checksumSize;
}

/**
 * The frames of a zstd body (RFC 8878). Node 22 takes a truncated one for whole, and Node 22 and 24
 * drop all but the first.
 */
export function* zstdFrames(bytes: Buffer): Generator<Buffer> {
  for (let start = 0, end; start < bytes.length; start = end) {
    const magic = bytes.readUInt32LE(start);
    const isSkippable = magic >>> 4 === SKIPPABLE_MAGIC;
    if (!isSkippable && magic !== MAGIC) throw new Error("unknown frame descriptor");
    end = isSkippable ? start + 8 + bytes.readUInt32LE(start + 4) : endOfFrame(bytes, start);
    if (end > bytes.length) throw new Error("unexpected end of file");
    if (!isSkippable) yield bytes.subarray(start, end);
  }
}
