import type { XmlDocument, XmlElement, XmlNode } from "libxml2-wasm";
import { Failure } from "../errors/failure";
import { quote } from "../text/words";
import { complaintsOf, loadLibxml, parseXml, type Libxml } from "./libxml";

const DEFAULT_PREFIX = "rootns";
const NAME_OR_LITERAL =
  /"[^"]*"|'[^']*'|(?:@|attribute::|namespace::)\s*[\p{L}\p{N}_.:*-]+|[\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_*][\p{L}\p{N}_.-]*)?/gu;

/** XPath 1.0 has no default namespace, so plain element names get a prefix for the root's. */
function prefixPlainNames(xpath: string): string {
  return xpath.replace(NAME_OR_LITERAL, (token, offset: number) => {
    const startsStep = /(^|[/[(,|=<>]|::|\s(and|or))\s*$/.test(xpath.slice(0, offset));
    const isFunctionOrAxis = /^\s*(\(|::)/.test(xpath.slice(offset + token.length));
    return startsStep && !isFunctionOrAxis && !/["'@:]/.test(token)
      ? `${DEFAULT_PREFIX}:${token}`
      : token;
  });
}

/** A well-formed document. It lives in WebAssembly memory, so it must be disposed of. */
export class Xml {
  private constructor(
    readonly libxml: Libxml,
    readonly document: XmlDocument,
  ) {}

  /** The document, or why the bytes are not one. */
  static async read(bytes: Buffer, encoding?: string): Promise<Xml | string> {
    const libxml = await loadLibxml();
    try {
      return new Xml(libxml, parseXml(libxml, bytes, { encoding }));
    } catch (error) {
      return complaintsOf(error)[0] ?? "it is empty";
    }
  }

  dispose(): void {
    this.document.dispose();
  }

  private elements(nodes: XmlNode[]): XmlElement[] {
    return nodes.filter((node) => node instanceof this.libxml.XmlElement);
  }

  private prefixes(): Record<string, string> {
    const declared = this.elements(this.document.find("//*")).flatMap((element) =>
      Object.entries(element.nsDeclarations),
    );
    // The first declaration of a prefix wins.
    return Object.fromEntries(declared.filter(([prefix]) => prefix !== "").reverse());
  }

  /** The nodes that an XPath selects. A relative one starts at the root element. */
  find(xpath: string): XmlNode[] {
    const { root } = this.document;
    const prefixes = this.prefixes();
    const defaultNamespace = root.nsDeclarations[""];
    try {
      const found = defaultNamespace
        ? root.find(prefixPlainNames(xpath), { ...prefixes, [DEFAULT_PREFIX]: defaultNamespace })
        : [];
      return found.length > 0 ? found : root.find(xpath, prefixes);
    } catch {
      const known = Object.keys(prefixes).join(", ") || "none";
      throw new Failure(
        `${quote(xpath)} is not an XPath 1.0 expression that selects nodes. The document's prefixes are: ${known}.`,
      );
    }
  }

  /** The attribute's value on the first match that has it. */
  attribute(xpath: string, name: string): string | undefined {
    const attributes = this.elements(this.find(xpath)).flatMap((element) => element.attrs);
    return attributes.find(
      (attribute) => (attribute.prefix ? `${attribute.prefix}:` : "") + attribute.name === name,
    )?.value;
  }

  usesNamespace(uri: string): boolean {
    return (
      uri !== "" &&
      this.document.eval("boolean(//wanted:* | //@wanted:*)", { wanted: uri }) === true
    );
  }
}

/** Child nodes that have an attribute or a text that is not blank. */
export function countFilledChildren(node: XmlNode): number {
  return Number(node.eval("count(node()[@* or normalize-space()])"));
}
