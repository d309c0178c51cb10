import { pathToFileURL } from "node:url";
import type { XmlDocument } from "libxml2-wasm";
import { Failure } from "../errors/failure";
import type { Xml } from "./document";
import { complaintsOf, parseXml, withLocalFiles } from "./libxml";

interface Validator {
  validate(document: XmlDocument): void;
  dispose(): void;
}

export interface XmlSchema {
  language: "XSD" | "RELAX NG";
  text: string;
  /** Includes are relative to this. */
  file: string;
}

function violations(xml: Xml, validator: Validator): string[] {
  try {
    validator.validate(xml.document);
    return [];
  } catch (error) {
    return complaintsOf(error);
  } finally {
    validator.dispose();
  }
}

export function schemaViolations(xml: Xml, { language, text, file }: XmlSchema): string[] {
  const { libxml } = xml;
  let schema: XmlDocument | undefined;
  try {
    const parsed = (schema = parseXml(libxml, Buffer.from(text.trim()), {
      encoding: "utf-8",
      url: pathToFileURL(file).href,
    }));
    const validator = withLocalFiles(() =>
      (language === "XSD" ? libxml.XsdValidator : libxml.RelaxNGValidator).fromDoc(parsed),
    );
    return violations(xml, validator);
  } catch (error) {
    throw new Failure(`The ${language} schema cannot be used: ${complaintsOf(error).join("; ")}`);
  } finally {
    schema?.dispose();
  }
}

export function dtdViolations(xml: Xml): string[] {
  const { dtd } = xml.document;
  if (!dtd) return [];
  const found = violations(xml, new xml.libxml.DtdValidator(dtd));
  const isExternal = /<!DOCTYPE\s+\S+\s+(SYSTEM|PUBLIC)\b/.test(xml.document.toString());
  return found.length > 0 && isExternal
    ? ["the document names an external DTD, which is never loaded", ...found]
    : found;
}
