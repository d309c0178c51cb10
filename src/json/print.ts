import { unicodeEscape } from "../text/escapes";
import { clip } from "../text/words";
import { isContainer, isObject, sizeOf, type Json } from "./value";

interface Layout {
  /** Spread containers over indented lines. */
  pretty?: boolean;
  /** Stop after this many characters, and end with an ellipsis. */
  limit?: number;
}

export function printJson(root: Json, { pretty = false, limit = Infinity }: Layout = {}): string {
  let output = "";
  const colon = pretty ? ": " : ":";
  const write = (value: Json, margin: string): void => {
    if (!isContainer(value)) {
      output += typeof value === "string" ? JSON.stringify(clip(value, limit)) : String(value);
      return;
    }
    const [opener, closer] = isObject(value) ? ["{", "}"] : ["[", "]"];
    const inner = margin && `${margin}  `;
    let separator = inner;
    output += opener;
    for (const [key, child] of value.entries()) {
      if (output.length > limit) return;
      output += separator + (isObject(value) ? JSON.stringify(key) + colon : "");
      write(child, inner);
      separator = `,${inner}`;
    }
    output += (sizeOf(value) > 0 ? margin : "") + closer;
  };
  write(root, pretty ? "\n" : "");
  return clip(output, limit);
}

/** A value for one line of a message. */
export const showJson = (value: Json): string => printJson(value, { limit: 120 });

/** PHP's `json_encode` also escapes slashes and everything beyond ASCII. */
export function escapeLikePhp(json: string): string {
  return json.replaceAll("/", "\\/").replace(/[\u0080-\uffff]/g, unicodeEscape);
}
