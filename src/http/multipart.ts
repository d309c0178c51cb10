import type { Field } from "./form";
import type { HttpRequest } from "./messages";

function fieldIn(part: string): Field[] {
  const [head = "", content] = part.split(/\r\n\r\n(.*)/s);
  const [, quoted, bare] =
    /^content-disposition:.*?;\s*name=(?:"([^"]*)"|([^;\s]+))/im.exec(head) ?? [];
  const name = quoted ?? bare;
  return name === undefined || content === undefined ? [] : [[name, content]];
}

/** The fields of a multipart form: as it was built, or as a mock received it. */
export function partsOf({ headers, body }: HttpRequest): Field[] | undefined {
  if (body?.parts) return body.parts.map(({ name, content }) => [name, content.toString()]);
  const type = headers.get("content-type") ?? "";
  const boundary = /^multipart\/form-data\s*;.*boundary="?([^";]+)/i.exec(type)?.[1];
  if (!body || !boundary) return undefined;
  return `\r\n${body.bytes.toString()}`.split(`\r\n--${boundary}`).slice(1, -1).flatMap(fieldIn);
}
