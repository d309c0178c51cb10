import type { XmlAttribute, XmlElement, XmlNode } from "libxml2-wasm";
import { Failure } from "../errors/failure";
import type { HttpResponse } from "../http/messages";
import { decodeCharset } from "../text/charset";
import { count, firstLines, quote, trimAscii } from "../text/words";
import { Xml } from "../xml/document";
import { BODY } from "./body";
import type { Subject } from "./text";
import { claim, firstNearMiss, verify, type Verdict } from "./verdict";

const elementName = (xpath: string): string => `the XML element ${quote(xpath)}`;
const attributeName = (xpath: string, name: string): string =>
  `the XML attribute ${quote(name)} on ${quote(xpath)}`;

/**
 * A charset in the Content-Type goes before the document's own declaration. libxml2 knows few, so
 * they are decoded here.
 */
function readXml({ bytes, foreignCharset }: HttpResponse, trims: boolean): Promise<Xml | string> {
  const trim = trims ? trimAscii : String;
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["'](?!utf)([\w.-]+)/i.exec(
    bytes.toString("latin1", 0, 200),
  )?.[1];
  const charset = foreignCharset ?? declared;
  if (charset) return Xml.read(Buffer.from(trim(decodeCharset(bytes, charset))), "utf-8");
  const isUtf16 = bytes.subarray(0, 4).includes(0);
  return Xml.read(isUtf16 ? bytes : Buffer.from(trim(bytes.toString("latin1")), "latin1"));
}

const wellFormed = (problem?: string): Verdict =>
  claim(problem === undefined, () => [
    BODY,
    "be XML",
    problem === undefined ? "it is" : `it is not well-formed XML (${problem})`,
  ]);

/** `trims` allows white space before the XML declaration, which XML itself does not. */
export async function bodyIsXml(response: HttpResponse, trims: boolean): Promise<Verdict> {
  const xml = await readXml(response, trims);
  if (typeof xml === "string") return wellFormed(xml);
  xml.dispose();
  return wellFormed();
}

export async function withXmlOf<T>(response: HttpResponse, work: (xml: Xml) => T): Promise<T> {
  const xml = await readXml(response, true);
  if (typeof xml === "string") throw new Failure(wellFormed(xml).explain());
  try {
    return work(xml);
  } finally {
    xml.dispose();
  }
}

function matchesExist(xpath: string, length: number): Verdict {
  return claim(length > 0, () => [
    elementName(xpath),
    "exist",
    length > 0 ? `it has ${count(length, "match", "matches")}` : "nothing matches",
  ]);
}

/** The names in an XPath, without its strings, functions, axes and prefixes. */
const namesIn = (xpath: string): string[] =>
  xpath.replace(/"[^"]*"|'[^']*'/g, "").match(/[\p{L}_][\p{L}\d_.-]*(?![\p{L}\d_.(:-])/gu) ?? [];

/** It is looked for at once, as the document is gone when the step has its verdict. */
function withNearMiss(verdict: Verdict, xml: Xml, kind: string, written: string): Verdict {
  if (verdict.holds) return verdict;
  const nodes = xml.find("//* | //@*") as (XmlElement | XmlAttribute)[];
  const found = firstNearMiss(kind, namesIn(written), new Set(nodes.map(({ name }) => name)));
  return { ...verdict, nearMiss: () => found };
}

export function elementExists(xml: Xml, xpath: string): Verdict {
  return withNearMiss(matchesExist(xpath, xml.find(xpath).length), xml, "element", xpath);
}

/** No match fails. */
function existingMatches(xml: Xml, xpath: string): [XmlNode, ...XmlNode[]] {
  const [first, ...others] = xml.find(xpath);
  if (!first) throw new Failure(matchesExist(xpath, 0).explain());
  return [first, ...others];
}

export function elementText(xml: Xml, xpath: string): Subject {
  return { name: elementName(xpath), text: existingMatches(xml, xpath)[0].content };
}

/** The text of each match. No match fails. */
export function elementTexts(xml: Xml, xpath: string): Subject[] {
  return existingMatches(xml, xpath).map(({ content }) => ({
    name: elementName(xpath),
    text: content,
  }));
}

/** `counted` is an XPath that selects the children that count. */
export function elementHasChildren(
  xml: Xml,
  xpath: string,
  expected: number,
  counted: string,
): Verdict {
  const children = existingMatches(xml, xpath)[0].find(counted).length;
  return claim(children === expected, () => [
    elementName(xpath),
    `have ${count(expected, "child", "children")}`,
    `it has ${children}`,
  ]);
}

/** No element has an attribute such as `@id`, so a check for its absence could never fail. */
function attributeValues(xml: Xml, xpath: string, name: string): string[] {
  if (/^xmlns(:|$)/.test(name))
    throw new Failure(`${name} is no attribute. Write: the XML should use the namespace "…".`);
  if (!/^[\p{L}_][\p{L}\p{M}\p{N}_.:-]*$/u.test(name))
    throw new Failure(
      `${quote(name)} is not the name of an attribute, such as "id" or "xml:lang".`,
    );
  return xml.attributes(xpath, name);
}

function attributeClaim(xpath: string, name: string, [value]: string[]): Verdict {
  return claim(value !== undefined, () => [
    attributeName(xpath, name),
    "exist",
    value === undefined ? "no match has it" : `it is ${quote(value)}`,
  ]);
}

export function attributeExists(xml: Xml, xpath: string, name: string): Verdict {
  const verdict = attributeClaim(xpath, name, attributeValues(xml, xpath, name));
  return withNearMiss(verdict, xml, "attribute", name);
}

/** Its value on each match that has it. It fails if none has. */
export function attributeTexts(xml: Xml, xpath: string, name: string): [Subject, ...Subject[]] {
  const values = attributeValues(xml, xpath, name);
  verify(attributeClaim(xpath, name, values));
  return values.map((text) => ({ name: attributeName(xpath, name), text })) as [Subject];
}

export function usesNamespace(xml: Xml, uri: string): Verdict {
  if (uri === "") throw new Failure("Name a namespace by its URI.");
  const holds = xml.usesNamespace(uri);
  const meant = new Map(Object.entries(xml.prefixes())).get(uri) ?? uri;
  if (!holds && meant !== uri)
    throw new Failure(`${quote(uri)} is a prefix. Name its namespace: ${quote(meant)}.`);
  return claim(holds, () => [
    "the XML",
    `use the namespace ${quote(uri)}`,
    holds ? "it does" : "no element or attribute is in it",
  ]);
}

export function hasDtd(xml: Xml): Verdict {
  const holds = Boolean(xml.document.dtd);
  return claim(holds, () => ["the XML", "have a DTD", holds ? "it has one" : "it has none"]);
}

export function xmlIsValid(violations: string[], rules: string): Verdict {
  const lines = firstLines(violations, 10).map((violation) => `\n  ${violation}`);
  return {
    holds: violations.length === 0,
    explain: () => `The XML is not valid according to ${rules}:${lines.join("")}`,
  };
}
