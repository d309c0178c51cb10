// Finds the names in a file whose meaning can change what it compiles to.
import ts from "typescript";

/** A name as it is written, such as `Express.Multer.File`, one part after another. */
export type Path = readonly string[];

export function pathOf(node: ts.Node): Path | undefined {
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isQualifiedName(node)) return pathOf(node.left)?.concat(node.right.text);
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  return pathOf(node.expression)?.concat(node.name.text);
}

/** `visit` returns whether to look inside the node too. */
export function walk(node: ts.Node, visit: (node: ts.Node) => boolean): void {
  if (visit(node)) ts.forEachChild(node, (child) => walk(child, visit));
}

const isDecorated = (node: ts.Node): boolean =>
  ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;

/** The written types that go into a member's metadata. An accessor shares its twin's. */
function typesOf(member: ts.ClassElement): ts.TypeNode[] {
  const { type, parameters = [] } = member as Partial<ts.MethodDeclaration>;
  const hasMetadata =
    ts.isConstructorDeclaration(member) ||
    ts.isAccessor(member) ||
    [member, ...parameters].some(isDecorated);
  if (!hasMetadata) return [];
  const ofParameters = parameters.flatMap(({ type: own, dotDotDotToken: isRest }) =>
    isRest && own && ts.isTypeReferenceNode(own) ? (own.typeArguments ?? []) : (own ?? []),
  );
  return type ? [type, ...ofParameters] : ofParameters;
}

/** The types that decorator metadata names. Their type arguments play no part in it. */
export function namesInMetadata(file: ts.SourceFile): ts.EntityName[] {
  const names: ts.EntityName[] = [];
  const collect = (node: ts.Node): boolean => {
    if (ts.isTypeReferenceNode(node)) names.push(node.typeName);
    return !ts.isTypeReferenceNode(node);
  };
  walk(file, (node) => {
    if (ts.isClassLike(node)) for (const type of node.members.flatMap(typesOf)) walk(type, collect);
    return true;
  });
  return names;
}

/** What is written like the `Role` of `Role.Admin`. It may be a const enum, which is inlined. */
export function possibleEnums(file: ts.SourceFile): ts.Expression[] {
  const found: ts.Expression[] = [];
  walk(file, (node) => {
    const isMember =
      ts.isPropertyAccessExpression(node) &&
      pathOf(node)
        ?.slice(-2)
        .every((name) => /^[A-Z]/.test(name));
    if (isMember) found.push(node.expression);
    return !isMember;
  });
  return found;
}

/** The names in `export { … }`. Those that are only types are left out of the output. */
export function listedExports({ statements }: ts.SourceFile): string[] {
  return statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) =>
      exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [],
    )
    .map(({ name }) => name.text);
}
