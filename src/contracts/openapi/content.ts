import { Failure } from "../../errors/failure";
import { FORM_TYPE } from "../../http/body";
import type { Field } from "../../http/form";
import { fromPlain } from "../../json/plain";
import type { Json } from "../../json/value";
import { quote } from "../../text/words";
import { yaml, type Place } from "../place";
import type { Draft } from "../schema/drafts";
import { findViolations } from "../schema/validate";
import { Expectation } from "./expectation";
import { violation, unchecked, type Finding } from "./findings";
import { contentFor, isJsonType, parseMediaType } from "./media-types";
import type { Content } from "./model";
import { checkSequence, isSequence } from "./sequences";
import { formFields, readForm, readText } from "./text-values";

/** The body of a request or a response, read only as far as its type needs. */
export interface Payload {
  contentType: string;
  /** What messages call the body and its Content-Type. */
  labels: { body: string; type: string };
  isEmpty: boolean;
  /** Why the body itself cannot be looked at. */
  unavailable?: string;
  json(): Json | Failure;
  text(): string;
  /** Those of a multipart body. */
  parts?: Field[];
}

const isYamlType = (type: string): boolean => /[/+](x-)?ya?ml$/.test(type);
const isXmlType = (type: string): boolean => /[/+]xml$/.test(type) && !type.includes("xhtml");

const notRead = (type: string): Finding => unchecked(`${type} is not read`);

function parseYaml(text: string): Json | Failure {
  if (text.trim() === "") return new Failure("it is empty");
  try {
    return fromPlain<never>(yaml().parseYaml(text, "body") ?? null, "It");
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

/** One body against the schema of one media type. */
class BodyCheck {
  private readonly type: string;
  private readonly expected: Expectation;

  constructor(
    private readonly payload: Payload,
    private readonly content: Content,
    private readonly schema: Place,
    private readonly draft: Draft,
  ) {
    this.type = parseMediaType(payload.contentType).essence;
    this.expected = Expectation.of(schema, draft);
  }

  run(): Finding[] {
    const { payload, type, expected, content } = this;
    if (this.isFile()) return [];
    if (isJsonType(type)) return this.judgeParsed(payload.json(), "JSON");
    if (expected.isOnly("string")) return this.judge(payload.text());
    if (isYamlType(type)) return this.judgeParsed(parseYaml(payload.text()), "YAML");
    const fields = type === FORM_TYPE ? formFields(payload.text()) : payload.parts;
    if (fields) return this.judge(readForm(fields, expected, content.encoding));
    if (isXmlType(type) && expected.types.size > 0) return this.judgeXml();
    return expected.isOnly("object", "array") ? this.judgeStructured() : this.judgeScalar();
  }

  /** A schema for bytes says nothing that could be wrong with them. */
  private isFile(): boolean {
    const { expected, type } = this;
    if (expected.has("type", "file")) return true;
    if (!expected.isOnly("string")) return false;
    if (expected.has("format", "binary")) return true;
    // Generators write "byte" for bytes that are not Base64 too.
    return expected.has("format", "byte") && !isJsonType(type) && !type.startsWith("text/");
  }

  private judge(value: Json): Finding[] {
    return findViolations(this.schema, this.draft, value, this.payload.labels.body);
  }

  private judgeParsed(value: Json | Failure, format: string): Finding[] {
    if (!(value instanceof Failure)) return this.judge(value);
    const label = this.payload.labels.body || "body";
    return [violation(label, `is not ${format}: ${value.message}`, this.schema)];
  }

  private judgeScalar(): Finding[] {
    const { payload, expected } = this;
    const text = payload.text();
    // A line break after a number is no part of it.
    const readings = [readText(text.trim(), expected), readText(text, expected)];
    const json = expected.types.has("array") ? payload.json() : undefined;
    if (Array.isArray(json)) readings.push(json);
    return this.judge(expected.best(readings) ?? null);
  }

  private judgeXml(): Finding[] {
    if (this.payload.isEmpty) return this.judgeParsed(new Failure("it is empty"), "XML");
    return [notRead(this.type)];
  }

  /** An object or a list, in a type that says neither JSON nor anything else that is read here. */
  private judgeStructured(): Finding[] {
    const { payload, type, content } = this;
    // Under a range such as */*, only the schema can say that the body is meant to be JSON.
    const isNamed = !content.range.includes("*") && type !== "text/plain";
    if (isNamed || /^multipart\/|event-stream/.test(type)) return [notRead(type)];
    return this.judgeParsed(payload.json(), "JSON");
  }
}

function checkAgainst(payload: Payload, content: Content, draft: Draft): Finding[] {
  const { schema, itemSchema } = content;
  if (!schema && !itemSchema) return [];
  if (payload.unavailable) return [unchecked(payload.unavailable)];
  const type = parseMediaType(payload.contentType).essence;
  if (!isSequence(type, content))
    return schema ? new BodyCheck(payload, content, schema, draft).run() : [notRead(type)];
  return checkSequence({ text: payload.text(), type, label: payload.labels.body }, content, draft);
}

export function checkContent(
  payload: Payload,
  documented: Content[],
  draft: Draft,
  place: Place,
): Finding[] {
  const { contentType, labels } = payload;
  const results = contentFor(contentType, documented).map((content) =>
    checkAgainst(payload, content, draft),
  );
  const [first] = results;
  if (first) return results.find((findings) => findings.length === 0) ?? first;
  const wanted = documented.map(({ range }) => range).join(" or ");
  const received = contentType ? quote(contentType.replace(/;\s*charset=[^;]*/i, "")) : "none";
  return [violation(labels.type, `expected ${wanted}, received ${received}`, place)];
}
