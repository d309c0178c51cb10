import { types } from "node:util";
import { Failure } from "../errors/failure";
import {
  BINARY_TYPE,
  filePart,
  formBody,
  JSON_TYPE,
  multipartBody,
  textBody,
  textPart,
  typeByExtension,
  type Body,
  type Part,
} from "../http/body";
import { encodeQuery, type Field } from "../http/form";
import { HeaderList } from "../http/headers";
import type { HttpRequest } from "../http/messages";
import { appendQuery } from "../http/url";
import { fromPlain } from "../json/plain";
import { printJson } from "../json/print";
import { findFile, type Settings } from "../options/settings";
import { didYouMean, quote } from "../text/words";
import type { Fields, FilePart, RequestOptions } from "./types";

export const BODY_OPTIONS = ["json", "form", "multipart", "body"] as const;
const OPTIONS = [...BODY_OPTIONS, "query", "headers", "followRedirects", "contract"];

function pairsOf<Value>(fields: Fields<Value>): Field<Value>[] {
  // URLSearchParams, FormData and Map have no own keys, and would go out empty.
  const entries =
    Symbol.iterator in fields ? [...(fields as Iterable<Field<Value>>)] : Object.entries(fields);
  return entries.flatMap(([name, values]) =>
    values === undefined
      ? []
      : ([values].flat() as Value[]).map((value): Field<Value> => [name, value]),
  );
}

function asText([name, value]: Field<unknown>): Field {
  if (["string", "number", "bigint", "boolean"].includes(typeof value))
    return [name, String(value)];
  throw new Failure(
    `The field ${quote(name)} must be a string, a number or a boolean, or a list of these.`,
  );
}

type GivenPart = Partial<File & FilePart & { path: string; content: string | Uint8Array }>;

function partFromDisk(name: string, file: string, { filename, type }: GivenPart): Part {
  const part = filePart(name, file);
  return { ...part, filename: filename ?? part.filename, type: type ?? part.type };
}

async function toPart([name, value]: Field<unknown>, settings: Settings): Promise<Part> {
  if (types.isUint8Array(value))
    return { name, content: Buffer.from(value), filename: name, type: BINARY_TYPE };
  const given = Object(value) as GivenPart;
  const filename = given.filename ?? given.name;
  if (given.path !== undefined)
    return partFromDisk(name, findFile(given.path, settings), { filename, type: given.type });
  const content = given.arrayBuffer ? new Uint8Array(await given.arrayBuffer()) : given.content;
  if (content === undefined) return textPart(asText([name, value]));
  const type = given.type || typeByExtension(filename ?? "");
  return { name, content: Buffer.from(content), filename: filename ?? name, type };
}

async function bodyFrom(options: RequestOptions, settings: Settings): Promise<Body | undefined> {
  const { json, form, multipart, body } = options;
  const given = BODY_OPTIONS.filter((name) => options[name] !== undefined);
  if (given.length > 1)
    throw new Failure(`A request has one body, and this one was given ${given.join(" and ")}.`);
  if (json !== undefined) return textBody(printJson(fromPlain(json, "The json option")), JSON_TYPE);
  if (form) return formBody(pairsOf(form).map(asText));
  if (multipart) {
    const parts = pairsOf(multipart).map((field) => toPart(field, settings));
    return multipartBody(await Promise.all(parts));
  }
  if (body === undefined) return undefined;
  if (typeof body !== "string" && !types.isUint8Array(body))
    throw new Failure(
      'The body option takes a string or bytes. For an object, use "json" or "form".',
    );
  return typeof body === "string" ? textBody(body) : { bytes: Buffer.from(body) };
}

/** The request, with what the options add or replace. */
export async function applyOptions(
  request: HttpRequest,
  options: RequestOptions,
  settings: Settings,
): Promise<HttpRequest> {
  if (typeof options !== "object" || options === null)
    throw new Failure(
      'The options of a request are an object, such as { json: … } or { body: "…" }.',
    );
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined)
    throw new Failure(
      `The request option ${quote(unknown)} is unknown.${didYouMean(unknown, OPTIONS)} The options are ${OPTIONS.join(", ")}.`,
    );
  const written = pairsOf(options.headers ?? {})
    .map(asText)
    .reduce((list, [name, value]) => list.adding(name, value), new HeaderList());
  return {
    method: request.method,
    url: appendQuery(request.url, encodeQuery(pairsOf(options.query ?? {}).map(asText))),
    headers: request.headers.overriddenBy(written),
    body: (await bodyFrom(options, settings)) ?? request.body,
  };
}
