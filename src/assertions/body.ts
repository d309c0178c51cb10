import { isUtf8 } from "node:buffer";
import { DocStringFailure } from "../errors/doc-string-failure";
import { Failure } from "../errors/failure";
import { JsonSyntaxError } from "../errors/json-syntax-error";
import type { HttpResponse } from "../http/messages";
import { tryParseJson } from "../json/parse";
import { showJson } from "../json/print";
import { isContainer, kindOf, type Json, type JsonContainer } from "../json/value";
import { isKnownCharset, isValidIn } from "../text/charset";
import { byteSize, count, quote, trimAscii } from "../text/words";
import { memoize } from "../util/memoize";
import { existingHeader } from "./headers";
import { anyAsciiCase, textContains, type Subject } from "./text";
import { claim, type Verdict } from "./verdict";

export const BODY = "the response body";

const parsed = new WeakMap<HttpResponse, Json | Failure>();

function parse(response: HttpResponse): Json | Failure {
  if (response.bytes.length === 0) return new Failure("it is empty");
  if (!response.foreignCharset && !isUtf8(response.bytes))
    return new Failure("it is not valid UTF-8");
  return tryParseJson(response.text);
}

/** The body as JSON, or why it is not. It is parsed once, however many steps look at it. */
export function tryJsonOf(response: HttpResponse): Json | Failure {
  return memoize(parsed, response, () => parse(response));
}

/** For a response made in memory, whose body is then never parsed. */
export function presetJson(response: HttpResponse, json: Json): void {
  parsed.set(response, json);
}

export function jsonOf(response: HttpResponse): Json {
  const json = tryJsonOf(response);
  if (json instanceof Failure) throw new Failure(bodyIsJson(response).explain());
  return json;
}

export function bodyIsJson(response: HttpResponse): Verdict {
  const json = tryJsonOf(response);
  return claim(!(json instanceof Failure), () => [
    BODY,
    "be JSON",
    json instanceof Failure ? `it is not JSON: ${json.message}` : "it is",
  ]);
}

export function asContainer(value: Json, name: string): JsonContainer {
  if (isContainer(value)) return value;
  throw new Failure(
    `Expected ${name} to be a JSON object or list, but it is ${kindOf(value)}: ${showJson(value)}.`,
  );
}

export function docStringJson(docString: string): Json {
  const json = tryParseJson(docString);
  if (json instanceof JsonSyntaxError)
    throw new DocStringFailure(`The doc string is not valid JSON: ${json.reason}.`, json.line);
  return json;
}

export function bodyText(response: HttpResponse): Subject {
  return {
    name: BODY,
    text: response.text,
    bytes: response.foreignCharset ? undefined : response.bytes,
  };
}

export function trimmedBodyText(response: HttpResponse): Subject {
  return { name: BODY, text: trimAscii(response.text) };
}

export function bodyIsEmpty(bytes: Buffer): Verdict {
  return claim(bytes.length === 0, () => [BODY, "be empty", `it has ${byteSize(bytes.length)}`]);
}

export function bodyEqualsFile(bytes: Buffer, expected: Buffer, file: string): Verdict {
  const holds = bytes.equals(expected);
  const difference = (): string => {
    const index = bytes.findIndex((byte, at) => byte !== expected[at]);
    const sizes = `the body has ${count(bytes.length, "byte")}, and the file ${expected.length}`;
    return `they differ at byte ${(index < 0 ? bytes.length : index) + 1}: ${sizes}`;
  };
  return claim(holds, () => [
    BODY,
    `equal the file ${quote(file)}`,
    holds ? "it does" : difference(),
  ]);
}

export function bodyIsEncodedIn(response: HttpResponse, charset: string): Verdict {
  if (!isKnownCharset(charset)) throw new Failure(`${quote(charset)} is not a known encoding.`);
  if (!isValidIn(response.bytes, charset))
    return claim(false, () => [BODY, `be valid ${charset}`, "it holds bytes that are not"]);
  return textContains(
    existingHeader(response.headers, "Content-Type"),
    `charset=${charset}`,
    anyAsciiCase,
  );
}
