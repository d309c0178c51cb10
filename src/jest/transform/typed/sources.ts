import ts from "typescript";
import { memoize } from "../../../util/memoize";
import type { Tsconfig } from "../tsconfig";

const PARSING: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

export const parseSource = (file: string, text: string): ts.SourceFile =>
  ts.createSourceFile(file, text, PARSING);

/** The files that a project's types come from. Each is found, read and parsed once. */
export class Sources {
  private readonly texts = new Map<string, string | undefined>();
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private readonly resolvers: { options: ts.CompilerOptions; cache: ts.ModuleResolutionCache }[];

  constructor(readonly tsconfig: Tsconfig) {
    const { options } = tsconfig.parsed();
    // A project that was written for TypeScript 5 may mean Node10 by naming none.
    const older = { ...options, moduleResolution: ts.ModuleResolutionKind.Node10 };
    this.resolvers = [options, older].map((each) => ({
      options: each,
      cache: ts.createModuleResolutionCache(tsconfig.folder, (name) => name, each),
    }));
  }

  /** It also holds every package.json, which a program looks up for each of its files. */
  get resolutionCache(): ts.ModuleResolutionCache | undefined {
    return this.resolvers[0]?.cache;
  }

  /** Only a module with types is found. */
  resolve(specifier: string, from: string): ts.ResolvedModuleFull | undefined {
    for (const { options, cache } of this.resolvers) {
      const { resolvedModule } = ts.resolveModuleName(specifier, from, options, ts.sys, cache);
      if (resolvedModule && /ts|tsx$/.test(resolvedModule.extension)) return resolvedModule;
    }
    return undefined;
  }

  private read(file: string): string | undefined {
    return memoize(this.texts, file, () => ts.sys.readFile(file));
  }

  textOf(file: string | undefined): string {
    return (file && this.read(file)) ?? "";
  }

  parse(file: string | undefined): ts.SourceFile | undefined {
    if (file === undefined) return undefined;
    return memoize(this.parsed, file, () => {
      const text = this.read(file);
      return text === undefined ? undefined : parseSource(file, text);
    });
  }
}
