// The `maxResponseBytes` option, for what arrives on its own.
import { byteSize } from "../text/words";

/** Goes on from words such as "it sent" or "its body has". */
export const overLimit = (maxBytes: number): string =>
  `more than ${byteSize(maxBytes)}, which the "maxResponseBytes" option allows`;

/**
 * Reads a body, or calls `onTooLarge` once and gives undefined. The rest is still read, so that the
 * sender gets to see its refusal.
 */
export async function readUpTo(
  maxBytes: number,
  body: AsyncIterable<Buffer>,
  onTooLarge: () => void,
): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    if (size > maxBytes) continue;
    size += chunk.length;
    if (size > maxBytes) onTooLarge();
    else chunks.push(chunk);
  }
  return size > maxBytes ? undefined : Buffer.concat(chunks);
}
