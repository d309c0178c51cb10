// Compiles one file with the types that its output depends on. A program over all that a file
// imports takes seconds, so this starts with the least, and adds more only if a name is unknown.
import ts from "typescript";
import { NeededImports } from "./needed-imports";
import { listedExports, namesInMetadata, pathOf, possibleEnums } from "./references";
import { parseSource, type Sources } from "./sources";

/** How much of the project's types a program holds. */
interface Reach {
  /** The declarations of the DOM and of every @types package. */
  hasGlobals: boolean;
  /** Every import of every file, and not only those that lead to a needed name. */
  hasAll: boolean;
}

const REACHES: Reach[] = [
  { hasGlobals: false, hasAll: false },
  { hasGlobals: true, hasAll: false },
  { hasGlobals: true, hasAll: true },
];

interface Job {
  file: ts.SourceFile;
  options: ts.CompilerOptions;
  sources: Sources;
  needed: NeededImports;
}

function hostFor({ file, options, sources, needed }: Job, reach: Reach): ts.CompilerHost {
  return {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => sources.tsconfig.folder,
    getModuleResolutionCache: () => sources.resolutionCache,
    getSourceFile: (name) => (name === file.fileName ? file : sources.parse(name)),
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => ({
        resolvedModule:
          reach.hasAll || needed.has(from, text) ? sources.resolve(text, from) : undefined,
      })),
    ...(!reach.hasGlobals && {
      resolveTypeReferenceDirectiveReferences: (names) =>
        names.map(() => ({ resolvedTypeReferenceDirective: undefined })),
    }),
  };
}

function programFor(job: Job, reach: Reach): ts.Program {
  const { fileNames } = job.sources.tsconfig.parsed();
  const roots = fileNames.filter((name) => reach.hasAll || /\.d\.[cm]?ts$/.test(name));
  const globals = reach.hasGlobals
    ? { types: ["*", ...(job.options.types ?? [])] }
    : { types: [], lib: ["lib.es2015.d.ts"] };
  const options = { ...job.options, ...globals };
  return ts.createProgram([job.file.fileName, ...roots], options, hostFor(job, reach));
}

/** For a global such as `Buffer`, the output finds the class when it runs. */
const isRuntimeGlobal = (name: ts.Node): boolean => (pathOf(name)?.[0] ?? "") in globalThis;

function knowsType(checker: ts.TypeChecker, name: ts.EntityName): boolean {
  const symbol = checker.getSymbolAtLocation(name);
  if (!symbol?.declarations?.length) return ts.isIdentifier(name) && isRuntimeGlobal(name);
  const isAlias = symbol.flags & ts.SymbolFlags.Alias;
  const type = checker.getDeclaredTypeOfSymbol(isAlias ? checker.getAliasedSymbol(symbol) : symbol);
  // What cannot be resolved is an `any` of another kind.
  return !(type.flags & ts.TypeFlags.Any) || type === checker.getAnyType();
}

function knowsValue(checker: ts.TypeChecker, name: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(name)) return knowsValue(checker, name.expression);
  return checker.getSymbolAtLocation(name) !== undefined || isRuntimeGlobal(name);
}

function smallestProgram(job: Job): ts.Program {
  const { file, options, needed } = job;
  const types = options.emitDecoratorMetadata ? namesInMetadata(file) : [];
  const values = possibleEnums(file);
  for (const name of [...types, ...values])
    needed.addName(file, { path: pathOf(name) ?? [], withMembers: false });
  for (const name of listedExports(file))
    needed.addExport(file, { path: [name], withMembers: false });
  let program: ts.Program | undefined;
  for (const reach of REACHES) {
    program = programFor(job, reach);
    const checker = program.getTypeChecker();
    const knowsAll =
      types.every((name) => knowsType(checker, name)) &&
      values.every((name) => knowsValue(checker, name));
    if (knowsAll) break;
  }
  return program as ts.Program;
}

/** As `ts.transpileModule`, but with the output that `tsc` gives. */
export function transpileWithTypes(
  sources: Sources,
  source: string,
  { fileName = "", compilerOptions, transformers }: ts.TranspileOptions,
): ts.TranspileOutput {
  const file = parseSource(fileName.replaceAll("\\", "/"), source);
  const options = {
    ...compilerOptions,
    isolatedModules: false,
    noCheck: true,
    libReplacement: false,
  };
  const program = smallestProgram({ file, options, sources, needed: new NeededImports(sources) });
  const output: ts.TranspileOutput = {
    outputText: "",
    diagnostics: [...program.getSyntacticDiagnostics(file)],
  };
  const keep = (name: string, text: string): void =>
    void (output[name.endsWith(".map") ? "sourceMapText" : "outputText"] = text);
  program.emit(file, keep, undefined, false, transformers);
  return output;
}
