import { compiler, type Tsconfig } from "./tsconfig";

const STAR_IMPORT = /\bimport\s*\*\s*as\s+([\w$]+)/g;
const STAR_REQUIRE = /\b((?:const|var) ([\w$]+) = )(__importStar)(?=\(require\()/g;
/** The tests in TypeScript's two helpers. */
const IS_ES_MODULE =
  /(?<=^ +(?:if|return) \(mod && )mod\.__esModule(?=\) (?:return mod;|\? mod :))/gm;

export function hasInterop({ texts, parsed }: Tsconfig): boolean {
  const { esModuleInterop, module = 0 } = parsed().options;
  return esModuleInterop ?? (texts.length === 0 || module >= compiler().ModuleKind.Node16);
}

/**
 * Makes code that was compiled with `esModuleInterop` also do what it does without: `import * as`
 * is the module itself, which can be called or spied on, and a default import takes a `default`
 * that is there. `import express from "express"` still works. No line or column moves.
 */
export function withoutInterop(code: string, source: string): string {
  const namespaces = new Set(Array.from(source.matchAll(STAR_IMPORT), ([, name]) => name));
  return code
    .replace(IS_ES_MODULE, '(mod.__esModule || "default" in Object(mod))')
    .replace(STAR_REQUIRE, (whole, declaration: string, name: string, helper: string) =>
      namespaces.has(name) && !source.includes(`${name}.default`)
        ? declaration + " ".repeat(helper.length)
        : whole,
    );
}
