// PHP is only ever read here, never run.
import { Engine } from "php-parser";
import { messageOf } from "../../../errors/failure";
import { displayPath } from "../../../files/paths";

interface Position {
  line: number;
  offset: number;
}

/** php-parser's own types leave out many fields, so they are reached by name. */
export interface PhpNode {
  kind: string;
  loc: { start: Position; end: Position };
  [field: string]: unknown;
}

/** The statements of one namespace in a file. */
export interface PhpScope {
  file: string;
  source: string;
  namespace: string;
  statements: PhpNode[];
  /** The full name of each `use`, by its alias in lower case. */
  imports: Map<string, string>;
}

export const child = (node: PhpNode, field: string): PhpNode | undefined =>
  (node[field] ?? undefined) as PhpNode | undefined;

export const children = (node: PhpNode | undefined, field: string): PhpNode[] =>
  (node?.[field] ?? []) as PhpNode[];

/** A name is a string in some nodes, and an identifier in others. */
export function nameOf(node: PhpNode | undefined): string {
  const name = node?.name;
  return typeof name === "object" && name !== null ? nameOf(name as PhpNode) : String(name ?? "");
}

export const shortName = (name: string): string => name.slice(name.lastIndexOf("\\") + 1);

export const placeIn = ({ file }: PhpScope, line: number): string => `${displayPath(file)}:${line}`;

export const codeOf = ({ source }: PhpScope, { loc }: PhpNode): string =>
  source.slice(loc.start.offset, loc.end.offset);

/** The full name of a class, without a leading backslash. */
export function resolveName({ namespace, imports }: PhpScope, written: string): string {
  if (written.startsWith("\\")) return written.slice(1);
  const [first = "", ...rest] = written.split("\\");
  const imported = imports.get(first.toLowerCase());
  if (imported) return [imported, ...rest].join("\\");
  return namespace ? `${namespace}\\${written}` : written;
}

function importsOf(statements: PhpNode[]): Map<string, string> {
  const groups = statements.filter(({ kind, type }) => kind === "usegroup" && !type);
  const entries = groups.flatMap((group) =>
    children(group, "items").map((item): [string, string] => {
      const full = [nameOf(group), nameOf(item)].join("\\").replace(/^\\+/, "");
      const alias = nameOf(child(item, "alias")) || shortName(full);
      return [alias.toLowerCase(), full];
    }),
  );
  return new Map(entries);
}

/** The file's scopes, or what is wrong with it. */
export function parsePhp(source: string, file: string): PhpScope[] | { problem: string } {
  let top: PhpNode[];
  try {
    const engine = new Engine({ parser: { extractDoc: true }, ast: { withPositions: true } });
    top = children(engine.parseCode(source, file) as unknown as PhpNode, "children");
  } catch (error) {
    const { lineNumber = 1 } = error as { lineNumber?: number };
    const reason = messageOf(error).replace(/^Parse Error : | on line \d+$/g, "");
    return { problem: `${displayPath(file)}:${lineNumber} cannot be read as PHP (${reason})` };
  }
  const scopeOf = (namespace: string, statements: PhpNode[]): PhpScope => ({
    file,
    source,
    namespace,
    statements,
    imports: importsOf(statements),
  });
  const namespaces = top.filter(({ kind }) => kind === "namespace");
  if (namespaces.length === 0) return [scopeOf("", top)];
  return namespaces.map((node) =>
    scopeOf(typeof node.name === "string" ? node.name : "", children(node, "children")),
  );
}
