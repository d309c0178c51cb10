// Tests that pass with Jest's or ts-jest's own transform must pass with the preset too.
import { feature, project, steps } from "../support/project";

const CALLABLE = {
  "node_modules/callable/index.js":
    "module.exports = () => 'called'; module.exports.part = () => 1;",
};
const tsconfig = (compilerOptions: object) => ({ "tsconfig.json": { compilerOptions } });

test.each([
  [{ jsx: "preserve" }, "", "automatic"],
  [{ jsx: "react-native" }, "", "automatic"],
  [{ jsx: "preserve", jsxImportSource: "other" }, "", "other"],
  [{ jsx: "preserve", jsxFactory: "h" }, "const h = () => 'classic';", "classic"],
])("JSX runs under %j", async (options, prelude, expected) => {
  await project({
    ...tsconfig(options),
    "node_modules/react/jsx-runtime.js": "exports.jsx = () => 'automatic';",
    "node_modules/other/jsx-runtime.js": "exports.jsx = () => 'other';",
    "a.test.tsx": `${prelude} test("t", () => expect(<b />).toBe("${expected}")); export {};`,
  }).passes(1);
});

test.each([{ module: "commonjs" }, { esModuleInterop: false, importHelpers: true }])(
  "under %j, import * is the module itself, and a default import still works",
  async (options) => {
    await project({
      ...tsconfig(options),
      ...CALLABLE,
      "mocked.ts": "export default 'real';",
      "a.test.ts": `import * as star from "callable";
        import * as wrapped from "callable";
        import plain from "callable";
        import both, { part } from "callable";
        import mocked from "./mocked";
        jest.mock("./mocked", () => ({ default: "mocked" }));
        test("t", () => {
          jest.spyOn(star, "part").mockReturnValue(2);
          expect([star(), wrapped.default(), plain(), both()]).toEqual(Array(4).fill("called"));
          expect([require("callable").part(), typeof part, mocked]).toEqual([2, "function", "mocked"]);
        });`,
    }).passes(1);
  },
);

test.each([
  ["./base.json", "base.json"],
  ["./config/base", "config/base.json"],
  ["@company/settings/tsconfig.json", "node_modules/@company/settings/tsconfig.json"],
  [["./empty.json", "settings"], "node_modules/settings/tsconfig.json"],
])("a tsconfig.json extends %j, and a change there is noticed", async (parent, file) => {
  const base = (useDefineForClassFields: boolean) => ({
    [file]: { compilerOptions: { target: "es2022", useDefineForClassFields } },
  });
  const suite = project({
    ...base(true),
    "empty.json": {},
    "tsconfig.json": { extends: parent },
    "a.test.ts": `class Book { title?: string }
      test("t", () => expect(Object.keys(new Book())).toEqual(["title"])); export {};`,
  });
  await suite.passes(1);
  expect((await suite.write(base(false)).jest()).failed).toEqual(["t"]);
});

test("with esModuleInterop, import * is a namespace", async () => {
  await project({
    ...tsconfig({ esModuleInterop: true }),
    ...CALLABLE,
    "a.test.ts":
      'import * as star from "callable"; test("t", () => expect(typeof star).toBe("object"));',
  }).passes(1);
});

describe("decorator metadata", () => {
  const DECORATORS = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    target: "es2021",
    lib: ["es5"],
  };
  const files = (expected: string) => ({
    "a.test.ts": `import { Status, Id, Level } from "./types";
      import { Shape } from "./shape";
      const types: string[] = [];
      Object.assign(Reflect, { metadata: (_key: string, type: Function) => () => void types.push(type.name) });
      const Prop = (..._args: unknown[]) => {};
      class Order {
        @Prop status!: Status;
        @Prop id!: Id;
        @Prop shape!: Shape;
        @Prop note!: string | null;
      }
      const wrong: number = "no types are checked";
      test("t", () => expect([types.join(), Level.High]).toEqual(["${expected}", 2]));`,
  });
  const types = (id: string) => ({
    "types.ts": `export enum Status { Open = "open" }\nexport type Id = ${id};\nexport const enum Level { High = 2 }`,
  });
  const SHARED = {
    "shape.d.ts": "export interface Shape {}",
    "node_modules/typescript/package.json": { version: "5.1.0" },
  };

  test("has the imported types, also after one of them changes", async () => {
    const suite = project({
      ...tsconfig(DECORATORS),
      ...SHARED,
      ...types("number"),
      ...files("String,Number,Object,String"),
    });
    await suite.passes(1);
    expect((await suite.write(types("boolean")).jest()).message("t")).toContain(
      "String,Boolean,Object,String",
    );
  });

  test("is as tsc writes it under isolatedModules", async () => {
    await project({
      ...tsconfig({ ...DECORATORS, isolatedModules: true, strict: true }),
      ...SHARED,
      "shape.js": "",
      ...types("number"),
      ...files("Object,Object,Object,Object"),
    }).passes(1);
  });
});

test("a const enum that is only declared is inlined", async () => {
  await project({
    ...tsconfig({ lib: ["es5"] }),
    "globals.d.ts": "declare const enum Size { Large = 3 }",
    "node_modules/colours/index.d.ts": "export declare const enum Colour { Red = 7 }",
    "a.test.ts": 'test("a", () => expect(Size.Large).toBe(3)); export {};',
    "b.test.ts": 'import { Colour } from "colours"; test("b", () => expect(Colour.Red).toBe(7));',
  }).passes(2, ["-i"]);
});

test("the project's Babel compiles JavaScript as without the preset, and TypeScript if it is set up to", async () => {
  await project({
    "babel.config.js": `const inject = ({ types }) => ({
        visitor: { Identifier(path) { if (path.node.name === "INJECTED") path.replaceWith(types.numericLiteral(7)); } },
      });
      const typescript = () => ({ name: "transform-typescript" });
      module.exports = { plugins: [inject, typescript, "@babel/plugin-transform-modules-commonjs"] };`,
    "strict.test.js":
      'test("strict", () => expect(() => (Object.freeze({ a: INJECTED }).a = 1)).toThrow(TypeError));',
    "sloppy.test.js":
      'var package = 010; test("sloppy", () => expect(package).toBe(INJECTED + 1));',
    "plugin.test.ts": 'test("plugin", () => expect(INJECTED).toBe(7));',
    "refused.test.ts": 'enum A { B = 1 }\ntest("left to ts-jest", () => expect(A.B).toBe(1));',
  })
    .link("@babel/plugin-transform-modules-commonjs")
    .passes(4, ["-i"]);
});

test("in ES module syntax, mocks are hoisted, and places and coverage are right", async () => {
  const mocking = `import { jest } from "@jest/globals";
    import { word } from "./word.js";
    const fake = "mocked";
    jest.mock("./word.js", () => ({ word: "mocked" }));
    test("mock", () => expect([word, import.meta.filename.includes(".test.")]).toEqual([fake, true]));`;
  const suite = project({
    "word.js": "export const word = 'real';",
    "fail.js":
      "import './word.js';\n\nexport function fail() {\n  throw new Error('here');\n}\nexport const unused = () => 1;",
    "a.test.js": mocking,
    "b.test.ts": mocking,
    "c.test.js": 'import { fail } from "./fail.js";\ntest("place", fail);',
  });
  const run = await suite.jest(["-i", "--coverage", "--coverageReporters=json-summary"]);
  expect(run.passed).toEqual(["mock", "mock"]);
  expect(run.message("place")).toMatch(/fail\.js:4:9/);
  const coverage = JSON.parse(suite.read("coverage/coverage-summary.json"))[suite.path("fail.js")];
  expect(coverage.functions).toMatchObject({ total: 2, covered: 1 });
});

test.each([true, false])(
  "automock mocks a plain test's modules, and neither the preset nor steps (isolate: %s)",
  async (isolate) => {
    await project(
      {
        "one.js": "exports.one = () => 1;",
        "a.test.js": `require("behat-api-jest/matchers");
        test("t", () => {
          expect({ one: String(require("./one").one()) }).toContainJson({ one: "undefined" });
          expect(() => expect({}).toContainJson({ a: 1 })).toThrow("differs");
          expect(typeof require("behat-api-jest").createApi().get).toBe("function");
        });`,
        "a.feature": feature({ S: "Given one" }),
        "features/steps/a.js": steps(
          'Given("one", () => expect(require("../../one").one()).toBe(1));',
        ),
      },
      { isolate },
      { automock: true, unmockedModulePathPatterns: ["/elsewhere/"] },
    ).passes(2);
  },
);
