import type { XmlDocument, XmlElement, XmlNode } from "libxml2-wasm";
import { Failure } from "../errors/failure";
import { quote } from "../text/words";
import { complaintsOf, loadLibxml, parseXml, type Libxml } from "./libxml";
import { inAnyNamespace, prefixPlainNames } from "./xpath";

const DEFAULT_PREFIX = "rootns";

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

  /** The namespace of each prefix that the document declares. */
  prefixes(): Record<string, string> {
    const declared = this.elements(this.document.find("//*")).flatMap((element) =>
      Object.entries(element.nsDeclarations),
    );
    // The first declaration of a prefix wins.
    return Object.fromEntries(declared.filter(([prefix]) => prefix !== "").reverse());
  }

  /**
   * The nodes that an XPath selects. A relative one starts at the root element. One that selects
   * nothing only because of how it is written fails, or a check for absence could never fail.
   */
  find(xpath: string): XmlNode[] {
    const found = this.select(xpath);
    if (found.length > 0) return found;
    if (/^[\w:-]+\//.test(xpath) && this.select(`/${xpath}`).length > 0)
      throw new Failure(
        `${quote(xpath)} selects nothing, because it starts inside the root element. Write ${quote(`/${xpath}`)}.`,
      );
    const meant = inAnyNamespace(xpath);
    if (this.select(meant).length === 0) return [];
    throw new Failure(
      `${quote(xpath)} selects nothing, but only because its elements are in a namespace. Write ${quote(meant, Infinity)}.`,
    );
  }

  private select(xpath: string): XmlNode[] {
    const { root } = this.document;
    const prefixes = this.prefixes();
    const defaultNamespace = root.nsDeclarations[""];
    try {
      const found = defaultNamespace
        ? root.find(prefixPlainNames(xpath, DEFAULT_PREFIX), {
            ...prefixes,
            [DEFAULT_PREFIX]: defaultNamespace,
          })
        : [];
      return found.length > 0 ? found : root.find(xpath, prefixes);
    } catch {
      const known = Object.keys(prefixes).join(", ") || "none";
      throw new Failure(
        `${quote(xpath)} is not an XPath 1.0 expression that selects nodes. The document's prefixes are: ${known}.`,
      );
    }
  }

  /** The attribute's value on each match that has it. */
  attributes(xpath: string, name: string): string[] {
    return this.elements(this.find(xpath))
      .flatMap((element) => element.attrs)
      .filter((each) => (each.prefix ? `${each.prefix}:` : "") + each.name === name)
      .map(({ value }) => value);
  }

  usesNamespace(uri: string): boolean {
    return this.document.eval("boolean(//wanted:* | //@wanted:*)", { wanted: uri }) === true;
  }
}
