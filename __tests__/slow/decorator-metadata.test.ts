// Without `isolatedModules`, a file is compiled with only some of its imported types. The result
// must still be what tsc emits with all of them.
import { loadOutside } from "../../dist/sandbox";
import { engine } from "../support/engine";
import { emptyProject } from "../support/project";

const ts = loadOutside<typeof import("typescript")>("typescript");
const { transformer } = engine<typeof import("../../src/jest/transform/typescript")>(
  "jest/transform/typescript",
);

const DECLARATIONS = {
  "src/types.ts": `import { Code } from "./deep";
    import * as deep from "./deep";
    export enum Status { Open = "open" }
    export enum Rank { Low }
    export enum Mixed { A = 1, B = "b" }
    export enum Borrowed { A = deep.Kind.Word }
    export const enum Inlined { Two = 2 }
    export interface Shape { code: Code }
    export interface Handler extends deep.Callable {}
    export class User { id!: Code; profile!: deep.Profile }
    export class Admin extends User {}
    export type Id = Code;
    export type Ids = Id[];
    export type Pair = [Id, Id];
    export type Maybe<T> = T | null;
    export type Picked = User["id"];
    export type Key = keyof User["profile"];
    export type Narrowed = Exclude<Status | 1, 1>;
    export type Lazy = import("./deep").Code;
    export type Role = (typeof deep.ROLES)[number];
    export type Anything = any;
    export type Bytes = Buffer;
    export namespace Api { export type Version = Code }
    export default interface Listener extends deep.Callable {}`,
  "src/deep.ts": `export type Code = number;
    export enum Kind { Word = "word" }
    export interface Callable { (): void }
    export interface Profile { name: string }
    export const ROLES = ["admin", "member"] as const;`,
  "src/barrel.ts": `export * from "./empty";
    export * from "./more";
    export { Rank as Grade } from "./types";
    export * as all from "./types";
    import { Id } from "./types";
    export { Id as Reference };`,
  "src/more.ts": 'export * from "./types";',
  "src/empty.ts": "export {};",
  "src/globals.d.ts": "type Cents = number;\ndeclare const enum Ambient { One = 1 }",
  "src/augments.ts": "declare global { type Slug = string }\nexport {};",
  "node_modules/orm/package.json": { exports: { ".": { types: "./types/index.d.ts" } } },
  "node_modules/orm/types/index.d.ts": 'export * from "./a";',
  "node_modules/orm/types/a.d.ts": `export type Relation<T> = T;
    export declare class Repository<T> {}
    export declare enum Isolation { Serial = "serial" }
    export declare const enum Order { Up = "ASC" }
    export type Where = (row: unknown) => boolean;`,
  "node_modules/old/index.d.ts":
    "declare namespace old { type Port = number; class Client {} }\nexport = old;",
  "node_modules/@types/upload/index.d.ts": `declare namespace Upload { interface File {} type Size = number }
    declare const enum Limit { Max = 9 }
    declare class Buffer {}
    declare module "queue" { export type Name = string }`,
};

const from = (module: string, names: string) => `import { ${names} } from "${module}";`;

/** An import and the written type. */
const CASES: [string, string][] = [
  ..."Status Rank Mixed Borrowed Inlined Shape Handler User Admin Id Ids Pair Picked Key Narrowed Lazy Role Anything Bytes"
    .split(" ")
    .map((name): [string, string] => [from("./types", name), name]),
  [from("./types", "Maybe, User"), "Maybe<User>"],
  [from("./types", "Id"), "Id | null"],
  [from("./types", "Id, Status"), "Id | Status"],
  [from("./types", "Api"), "Api.Version"],
  [from("./types", "Status"), "Status.Open"],
  [from("./types", "Id as Renamed"), "Renamed"],
  [from("./types", "User"), "Promise<User>"],
  [`${from("./types", "Id")} type Own = Id;`, "Own"],
  ['import type { User } from "./types";', "User"],
  ['import Listener from "./types";', "Listener"],
  ['import * as types from "./types";', "types.Status"],
  [from("./barrel", "Status"), "Status"],
  [from("./barrel", "Grade"), "Grade"],
  [from("./barrel", "all"), "all.Id"],
  [from("./barrel", "Reference"), "Reference"],
  [from("@app/types", "Status"), "Status"],
  [from("orm", "Relation") + from("./types", "User"), "Relation<User>"],
  [from("orm", "Repository"), "Repository<string>"],
  [from("orm", "Isolation"), "Isolation"],
  [from("orm", "Where"), "Where"],
  ['import old = require("old");', "old.Port"],
  [from("old", "Client"), "Client"],
  [from("queue", "Name"), "Name"],
  [from("gone", "Missing"), "Missing"],
  ..."Cents Slug Upload.File Upload.Size Buffer Date Symbol Map<string,number> Record<string,number> Uppercase<'a'>"
    .split(" ")
    .map((name): [string, string] => ["", name]),
];

const decorated = ([imports, type]: [string, string]) => `${imports}
  declare const Use: any;
  @Use export class Subject {
    @Use field!: ${type};
    constructor(given: ${type}) {}
    @Use method(...rest: Array<${type}>): ${type} { return undefined!; }
    @Use get value() { return undefined!; }
    set value(next: ${type}) {}
  }`;

const OTHERS = {
  "a const enum of the project": `${from("./barrel", "Inlined")} export const value = Inlined.Two;`,
  "a const enum of a package": `${from("orm", "Order")} export const value = Order.Up;`,
  "a const enum behind a namespace":
    'import * as orm from "orm"; export const value = orm.Order.Up;',
  "a global const enum": "export const value = Ambient.One;",
  "a global const enum of a package": "export const value = Limit.Max;",
  "a type that is exported again": 'export { Shape } from "./types";',
};

const sources = [
  ...CASES.map((each) => [`${each[1]} ${each[0]}`, decorated(each)]),
  ...Object.entries(OTHERS).map(([name, code]) => [name, code + decorated(["", "string"])]),
].map(([name, code], index) => ({ name, code, file: `src/case-${index}.ts` }));

const compilerOptions = {
  module: "commonjs",
  target: "es2021",
  strict: true,
  esModuleInterop: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  types: ["*"],
  paths: { "@app/*": ["./src/*"] },
};
const suite = emptyProject().write({
  "tsconfig.json": { compilerOptions, include: ["src"] },
  ...DECLARATIONS,
  ...Object.fromEntries(sources.map(({ file, code }) => [file, code])),
});

/** A global class may be looked up when the code runs, which gives the same value. */
const comparable = (code: string) =>
  code
    .replace(/typeof \(\w+ = typeof Buffer .*?: Object/g, "Buffer")
    .split("\n")
    .filter((line) => /__metadata\("|require\(|exports\.\w+ =|exports, "/.test(line));

let program: import("typescript").Program;
beforeAll(() => {
  const config = JSON.parse(suite.read("tsconfig.json"));
  const path = suite.path("tsconfig.json");
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    suite.root,
    {},
    path,
  );
  program = ts.createProgram(fileNames, options);
});

const config = { id: "id", rootDir: suite.root, cwd: suite.root, testMatch: [], testRegex: [] };
const options = { config, cacheFS: new Map() } as never;

test.each(sources)("$name", ({ file, code }) => {
  let expected = "";
  program.emit(program.getSourceFile(suite.path(file)), (_name, text) => (expected = text));
  const actual = transformer.process(code, suite.path(file), options).code;
  expect(expected).toContain('__metadata("design:type"');
  expect(comparable(actual)).toEqual(comparable(expected));
});

test("a syntax error in such a file is reported", () => {
  const code = `${decorated(["", "string"])}\nconst = ;`;
  expect(() => transformer.process(code, suite.path("src/broken.ts"), options)).toThrow(
    /broken\.ts\(10,7\).*TS1134/,
  );
});

test("its cache key changes when an alias comes to stand for another import", () => {
  const alias = (name: string) => `${from("./types", `${name} as T`)}\nexport type Alias = T;`;
  const keyWith = (name: string) => {
    suite.write({ "src/alias.ts": alias(name) });
    const fresh = { config, cacheFS: new Map() } as never;
    return transformer.getCacheKey!(sources[0].code, suite.path(sources[0].file), fresh);
  };
  expect(keyWith("Status")).not.toBe(keyWith("Rank"));
});
