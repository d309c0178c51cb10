import { feature, project, steps } from "../support/project";

const USES = feature({ S: "Given one\nAnd two" });
const ESM = { "package.json": { type: "module" } };

test("TypeScript and JavaScript step files import the user's code in an ES module project", async () => {
  await project({
    ...ESM,
    "tsconfig.json": {
      compilerOptions: {
        module: "nodenext",
        verbatimModuleSyntax: true,
        baseUrl: ".",
        optionOfALaterVersion: true,
      },
    },
    "a.feature": feature({ S: "Given one\nAnd two\nAnd three\nAnd four" }),
    "lib/sum.ts":
      "export enum Unit { One = 1 }\nexport const sum = (a: number, b: number): number => a + b;",
    "lib/name.js": 'export default "import.meta.url";',
    "features/steps/one.ts": `import { Given, type Table } from "behat-api-jest";
      import { sum, Unit } from "../../lib/sum.js";
      Given("one", () => expect(sum(Unit.One, 2)).toBe(3));`,
    "features/steps/two.js": `import { Given } from "behat-api-jest";
      import name from "../../lib/name.js";
      Given("two", async () => expect([name, import.meta.dirname, (await import("node:path")).sep]).toEqual(["import.meta" + ".url", expect.stringMatching(/steps$/), "/"]));`,
    "features/steps/three.ts": `import { Given } from "behat-api-jest";
      import { createRequire } from "node:module";
      import { fileURLToPath } from "node:url";
      const __filename: string = fileURLToPath(import.meta.url);
      const require = createRequire(import.meta.url);
      Given("three", () => expect([__filename, require("../../package.json").type]).toEqual([expect.stringMatching(/three.ts$/), "module"]));`,
    "features/steps/four.mts":
      'import { Given } from "behat-api-jest";\nGiven("four", (): void => expect(1).toBe(1));',
  }).passes(1);
});

test("packages that are ES modules only are compiled for step files", async () => {
  const modern = { type: "module", exports: { import: "./lib/index.js" } };
  await project({
    "a.feature": USES,
    "node_modules/modern/package.json": modern,
    "node_modules/modern/lib/index.js":
      'export * from "tiny";\nexport { default as old } from "old";\nexport const url = import.meta.url;',
    "node_modules/modern/node_modules/tiny/package.json": { main: "index.mjs" },
    "node_modules/modern/node_modules/tiny/index.mjs": 'export const word = "two";',
    "node_modules/old/index.js": 'module.exports = "one";',
    "features/steps/a.ts": `import { Given } from "behat-api-jest";
      import { old, url, word } from "modern";
      Given(old, () => {});
      Given(word, () => expect(url).toMatch(/modern.lib.index.js$/));`,
  }).passes(1);
});

test("a CommonJS package's import() works, and one that it hides in a string is explained", async () => {
  const loader = `"use strict";
    /** @type {import("types").Loader} */
    exports.load = (name) => import(name);
    exports.nested = () => import((import ("node:os"), "node:path"));
    exports.text = "import('x')" + { import(value) { return value; } }.import("!");
    exports.isStrict = (function () { return this === undefined; })();
    exports.hidden = new Function("name", "return import(name)");
    return; // The end`;
  const own = `const { pathToFileURL } = require("node:url");
    const loader = require("loader");
    jest.mock("replaced", () => ({ word: "mocked" }));
    Given("one", async () => {
      const route = pathToFileURL(require.resolve("../../my route.mjs"));
      for (const name of [route, route.href + "?v=1"])
        expect(await loader.load(name)).toMatchObject({ default: "route", named: 1 });
      expect(await import(route.href)).toMatchObject({ default: "route" });
      expect(await loader.load("replaced")).toEqual({ word: "mocked", default: { word: "mocked" } });
      await expect(loader.load("missing")).rejects.toThrow("Cannot find module 'missing'");
    });
    Given("two", async () => {
      expect((await loader.nested()).sep).toBe(require("node:path").sep);
      expect([loader.text, loader.isStrict]).toEqual(["import('x')!", true]);
    });`;
  const suite = project({
    "a.feature": USES,
    "node_modules/loader/index.js": loader,
    "node_modules/replaced/index.js": "",
    "my route.mjs": 'export default "route"; export const named = 1;',
    "features/steps/a.js": steps(own),
    "app.js": 'module.exports = () => require("loader").hidden("node:os");',
  });
  await suite.passes(1);
  expect((await suite.configure({ app: "app.js" }).jest()).stderr).toMatch(
    /makes an import\(\) call out of a string[^]*--experimental-vm-modules/,
  );
});

test("no cache hides an edited, added or broken step file", async () => {
  const typed = (sentence: string, body = "") =>
    `import { Given } from "behat-api-jest";\nGiven("${sentence}", (): void => {${body}});`;
  const suite = project({ "a.feature": USES, "features/steps/a.ts": typed("one") });
  expect((await suite.jest()).message("S")).toContain("Undefined step: two");
  await suite.write({ "features/steps/b.js": steps('Given("two", () => {});') }).passes(1);
  expect(
    (
      await suite.write({ "features/steps/a.ts": typed("one", "throw new Error('edited')") }).jest()
    ).message("S"),
  ).toMatch(/edited[^]*at features\/steps\/a.ts:2:/);
  expect(
    (await suite.write({ "features/steps/a.ts": typed("one", "let = ;") }).jest()).stderr,
  ).toMatch(/a.ts\(2,\d+\): error/);
});
