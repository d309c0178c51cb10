// Follows names to their declarations, and notes the imports on the way. It reads syntax alone.
import ts from "typescript";
import { memoize } from "../../../util/memoize";
import { pathOf, walk, type Path } from "./references";
import type { Sources } from "./sources";

/** A name to follow. With `withMembers`, the members of a class or an interface count too. */
interface Wanted {
  path: Path;
  withMembers: boolean;
}

const renamed = (name: string, { path, withMembers }: Wanted): Wanted => ({
  path: [name, ...path.slice(1)],
  withMembers,
});

const inner = ({ path, withMembers }: Wanted): Wanted => ({ path: path.slice(1), withMembers });

function declares(statement: ts.Statement, name: string | undefined): boolean {
  const { modifiers = [] } = statement as Partial<ts.InterfaceDeclaration>;
  if (name === "default")
    return modifiers.some(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword);
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement];
  return declarations.some((each) => (each as { name?: ts.Identifier }).name?.text === name);
}

/** The parts of a declaration that say what kind of value it describes. */
function decidingParts(statement: ts.Statement, withMembers: boolean): readonly ts.Node[] {
  if (withMembers) return [statement];
  if (ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement)) return [];
  // An interface is a function if one that it extends is.
  return ts.isInterfaceDeclaration(statement) ? (statement.heritageClauses ?? []) : [statement];
}

export class NeededImports {
  private readonly specifiers = new Map<string, Set<string>>();
  private readonly seen = new Set<string>();

  constructor(private readonly sources: Sources) {}

  has(file: string, specifier: string): boolean {
    return this.specifiers.get(file)?.has(specifier) ?? false;
  }

  /** Follows a name that is used in the file. False if the file neither declares nor imports it. */
  addName(file: ts.SourceFile, wanted: Wanted): boolean {
    const [name] = wanted.path;
    const own = file.statements.filter((statement) => declares(statement, name));
    if (!this.isNew("name", file, wanted)) return own.length > 0;
    for (const statement of file.statements)
      if (ts.isImportDeclaration(statement)) this.addImported(file, statement, wanted);
    for (const statement of own) {
      // An alias can pick a member, as `User["id"]` does.
      const withMembers = wanted.withMembers || ts.isTypeAliasDeclaration(statement);
      for (const part of decidingParts(statement, wanted.withMembers))
        this.addNamesIn(file, part, withMembers);
    }
    return own.length > 0;
  }

  /** Follows a name that the file exports. */
  addExport(file: ts.SourceFile, wanted: Wanted): void {
    if (!this.isNew("export", file, wanted)) return;
    const lists = file.statements.filter(ts.isExportDeclaration);
    for (const statement of lists) this.addListed(file, statement, wanted);
    for (const { expression, isExportEquals } of file.statements.filter(ts.isExportAssignment))
      if (isExportEquals || wanted.path[0] === "default")
        this.addNamesIn(file, expression, wanted.withMembers);
    if (this.addName(file, wanted)) return;
    for (const { exportClause, moduleSpecifier } of lists)
      if (!exportClause && this.mayExport(file, moduleSpecifier, wanted))
        this.addFrom(file, moduleSpecifier, wanted);
  }

  private isNew(kind: string, { fileName }: ts.SourceFile, { path, withMembers }: Wanted): boolean {
    const key = [kind, fileName, withMembers, ...path].join(" ");
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  /** Spares the parsing of the hundreds of modules that a package's index exports. */
  private mayExport(file: ts.SourceFile, from: ts.Node | undefined, { path }: Wanted): boolean {
    const text = this.sources.textOf(this.resolve(file, from));
    return text.includes(path[0] ?? "") || /\bexport (?:type )?\*/.test(text);
  }

  private resolve({ fileName }: ts.SourceFile, from: ts.Node | undefined): string | undefined {
    if (!from || !ts.isStringLiteralLike(from)) return undefined;
    return this.sources.resolve(from.text, fileName)?.resolvedFileName;
  }

  private addFrom(file: ts.SourceFile, from: ts.Node | undefined, wanted: Wanted): void {
    const target = this.sources.parse(this.resolve(file, from));
    if (!target) return;
    memoize(this.specifiers, file.fileName, () => new Set()).add((from as ts.StringLiteral).text);
    this.addExport(target, wanted);
  }

  private addImported(file: ts.SourceFile, statement: ts.ImportDeclaration, wanted: Wanted): void {
    const { name, namedBindings: bindings } = statement.importClause ?? {};
    const isWanted = (local?: ts.Identifier): boolean => local?.text === wanted.path[0];
    const add = (exported: Wanted): void => this.addFrom(file, statement.moduleSpecifier, exported);
    if (isWanted(name)) add(renamed("default", wanted));
    if (!bindings) return;
    if (ts.isNamespaceImport(bindings))
      return isWanted(bindings.name) ? add(inner(wanted)) : undefined;
    for (const { name: local, propertyName = local } of bindings.elements)
      if (isWanted(local)) add(renamed(propertyName.text, wanted));
  }

  private addListed(file: ts.SourceFile, statement: ts.ExportDeclaration, wanted: Wanted): void {
    const { exportClause: list, moduleSpecifier: from } = statement;
    if (!list) return;
    if (ts.isNamespaceExport(list))
      return list.name.text === wanted.path[0]
        ? this.addFrom(file, from, inner(wanted))
        : undefined;
    for (const { name, propertyName = name } of list.elements) {
      if (name.text !== wanted.path[0]) continue;
      if (from) this.addFrom(file, from, renamed(propertyName.text, wanted));
      else this.addName(file, renamed(propertyName.text, wanted));
    }
  }

  private addNamesIn(file: ts.SourceFile, part: ts.Node, withMembers: boolean): void {
    walk(part, (node) => {
      const path = pathOf(node);
      if (path) this.addName(file, { path, withMembers });
      if (ts.isExternalModuleReference(node))
        this.addFrom(file, node.expression, { path: [], withMembers });
      if (ts.isImportTypeNode(node) && node.qualifier) {
        const { literal } = node.argument as ts.LiteralTypeNode;
        this.addFrom(file, literal, { path: pathOf(node.qualifier) ?? [], withMembers });
      }
      return !path && !ts.isBlock(node) && !ts.isDecorator(node);
    });
  }
}
