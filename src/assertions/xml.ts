import type { XmlNode } from "libxml2-wasm";
import { Failure } from "../errors/failure";
import type { HttpResponse } from "../http/messages";
import { decodeCharset } from "../text/charset";
import { count, firstLines, quote, trimAscii } from "../text/words";
import { countFilledChildren, Xml } from "../xml/document";
import { BODY } from "./body";
import type { Subject } from "./text";
import { claim, type Verdict } from "./verdict";

const elementName = (xpath: string): string => `the XML element ${quote(xpath)}`;
const attributeName = (xpath: string, name: string): string =>
  `the XML attribute ${quote(name)} on ${quote(xpath)}`;

/**
 * A charset in the Content-Type goes before the document's own declaration. libxml2 knows few, so
 * they are decoded here.
 */
function readXml({ bytes, foreignCharset }: HttpResponse): Promise<Xml | string> {
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["'](?!utf)([\w.-]+)/i.exec(
    bytes.toString("latin1", 0, 200),
  )?.[1];
  const charset = foreignCharset ?? declared;
  if (charset) return Xml.read(Buffer.from(trimAscii(decodeCharset(bytes, charset))), "utf-8");
  const isUtf16 = bytes.subarray(0, 4).includes(0);
  return Xml.read(isUtf16 ? bytes : Buffer.from(trimAscii(bytes.toString("latin1")), "latin1"));
}

const wellFormed = (problem?: string): Verdict =>
  claim(problem === undefined, () => [
    BODY,
    "be XML",
    problem === undefined ? "it is" : `it is not well-formed XML (${problem})`,
  ]);

export async function bodyIsXml(response: HttpResponse): Promise<Verdict> {
  const xml = await readXml(response);
  if (typeof xml === "string") return wellFormed(xml);
  xml.dispose();
  return wellFormed();
}

export async function withXmlOf<T>(response: HttpResponse, work: (xml: Xml) => T): Promise<T> {
  const xml = await readXml(response);
  if (typeof xml === "string") throw new Failure(wellFormed(xml).explain());
  try {
    return work(xml);
  } finally {
    xml.dispose();
  }
}

export function elementExists(xml: Xml, xpath: string): Verdict {
  const { length } = xml.find(xpath);
  return claim(length > 0, () => [
    elementName(xpath),
    "exist",
    length > 0 ? `it has ${count(length, "match", "matches")}` : "nothing matches",
  ]);
}

function firstMatch(xml: Xml, xpath: string): XmlNode {
  const [node] = xml.find(xpath);
  if (!node) throw new Failure(elementExists(xml, xpath).explain());
  return node;
}

export function elementText(xml: Xml, xpath: string): Subject {
  return { name: elementName(xpath), text: firstMatch(xml, xpath).content };
}

export function elementHasChildren(xml: Xml, xpath: string, expected: number): Verdict {
  const children = countFilledChildren(firstMatch(xml, xpath));
  return claim(children === expected, () => [
    elementName(xpath),
    `have ${count(expected, "child", "children")}`,
    `it has ${children}`,
  ]);
}

function attributeClaim(xpath: string, name: string, value: string | undefined): Verdict {
  return claim(value !== undefined, () => [
    attributeName(xpath, name),
    "exist",
    value === undefined ? "no match has it" : `it is ${quote(value)}`,
  ]);
}

export function attributeExists(xml: Xml, xpath: string, name: string): Verdict {
  return attributeClaim(xpath, name, xml.attribute(xpath, name));
}

export function attributeText(xml: Xml, xpath: string, name: string): Subject {
  const text = xml.attribute(xpath, name);
  if (text === undefined) throw new Failure(attributeClaim(xpath, name, text).explain());
  return { name: attributeName(xpath, name), text };
}

export function usesNamespace(xml: Xml, uri: string): Verdict {
  const holds = xml.usesNamespace(uri);
  return claim(holds, () => [
    "the XML",
    `use the namespace ${quote(uri)}`,
    holds ? "it does" : "no element or attribute is in it",
  ]);
}

export function xmlIsValid(violations: string[], rules: string): Verdict {
  const lines = firstLines(violations, 10).map((violation) => `\n  ${violation}`);
  return {
    holds: violations.length === 0,
    explain: () => `The XML is not valid according to ${rules}:${lines.join("")}`,
  };
}
