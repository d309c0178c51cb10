// What an editor shows for the public interface, read from the declarations that are shipped.
import path from "node:path";
import type TypeScript from "typescript";
import { loadOutside } from "../../dist/sandbox";
import { engine } from "../support/engine";
import { ROOT } from "../support/project";

const ts = loadOutside<typeof TypeScript>("typescript");
const DIST = path.join(ROOT, "dist");

/** Other packages' types are not ours to describe, and reading them would take seconds. */
function openDeclarations() {
  const options = { module: ts.ModuleKind.Node20, lib: ["lib.es5.d.ts"], types: [] };
  const host = ts.createCompilerHost(options);
  host.fileExists = (file) => path.resolve(file).startsWith(DIST) && ts.sys.fileExists(file);
  const program = ts.createProgram([path.join(DIST, "index.d.ts")], options, host);
  const checker = program.getTypeChecker();
  const exportsOf = (file: string) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`${DIST}/${file}`)!)!)
      .map((each) => (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each));
  const matchers = exportsOf("matchers/types.d.ts").filter(({ name }) => name === "ApiMatchers");
  return { checker, roots: [...exportsOf("index.d.ts"), ...matchers] };
}

/** Every export, and every member that can be reached from one, by its path. */
function readHovers() {
  const { checker, roots } = openDeclarations();
  const hovers = new Map<string, { text: string; tags: Record<string, string> }>();
  const seen = new Set<TypeScript.Type | TypeScript.Declaration>();
  const isNew = (each) => !seen.has(each) && Boolean(seen.add(each));

  function visitSymbol(symbol: TypeScript.Symbol, name: string) {
    const [declaration] = symbol.declarations ?? [];
    if (!declaration || !path.resolve(declaration.getSourceFile().fileName).startsWith(DIST))
      return;
    if (!isNew(declaration)) return;
    const tags = symbol.getJsDocTags().map((tag) => [tag.name, ts.displayPartsToString(tag.text)]);
    const text = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    hovers.set(name, { text, tags: Object.fromEntries(tags) });
    const isType = symbol.flags & ts.SymbolFlags.Type;
    visitType(
      isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol),
      name,
    );
  }

  function visitType(type: TypeScript.Type, name: string) {
    if (!isNew(type)) return;
    const parameters = (signature: TypeScript.Signature) =>
      signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
    const inner = [
      ...(type.isUnionOrIntersection() ? type.types : []),
      ...(type.aliasTypeArguments ?? []),
      ...((type as TypeScript.TypeReference).typeArguments ?? []),
      ...checker.getIndexInfosOfType(type).map((index) => index.type),
      ...type.getCallSignatures().flatMap((each) => [each.getReturnType(), ...parameters(each)]),
    ];
    for (const each of inner) visitType(each, name);
    for (const member of type.getProperties()) visitSymbol(member, `${name}.${member.name}`);
  }

  // An option is named after Options, although createApi() takes it too.
  const isOptions = ({ name }) => Number(name === "Options");
  for (const root of roots.toSorted((a, b) => isOptions(b) - isOptions(a)))
    visitSymbol(root, root.name);
  return [...hovers];
}

const hovers = readHovers();

test("options, members of members and matchers are all reached", () => {
  expect(hovers.map(([name]) => name)).toEqual(
    expect.arrayContaining(["Given", "Options.server.command", "ApiMatchers.toHaveStatus"]),
  );
});

test("every public export, option and member has a comment", () => {
  expect(hovers.filter(([, { text }]) => text === "").map(([name]) => name)).toEqual([]);
});

test("no comment is cut off by an @ that an editor takes for a tag", () => {
  const cut = hovers.flatMap(([name, { tags }]) =>
    Object.keys(tags)
      .filter((tag) => !["example", "default", "see"].includes(tag))
      .map((tag) => `${name} at @${tag}`),
  );
  expect(cut).toEqual([]);
});

test.each(["timeout", "stepTimeout", "maxResponseBytes", "concurrency"])(
  "the default of %s is the one in force",
  (option) => {
    const { Configuration } =
      engine<typeof import("../../src/services/configure")>("services/configure");
    const { tags } = new Map(hovers).get(`Options.${option}`)!;
    expect(Number(tags.default)).toBe(new Configuration({}, ".", {}).settings[option]);
  },
);
