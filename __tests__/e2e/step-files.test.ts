import { exec, feature, project, steps, until } from "../support/project";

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

test("what CommonJS cannot do is explained, and works with real ES modules", async () => {
  const suite = project({
    ...ESM,
    "a.feature": USES,
    "node_modules/modern/package.json": { main: "index.js" },
    "node_modules/modern/index.js": "export const word = 'two';",
    "features/steps/a.js":
      'import { Given } from "behat-api-jest";\nimport { word } from "modern";\nGiven(word, () => {});',
    "features/steps/b.ts":
      'import { Given } from "behat-api-jest";\nGiven(await Promise.resolve("one" as string), () => {});',
  });
  expect((await suite.jest()).stderr).toMatch(
    /a.js imports modern, which is an ES module only.\n.*transformIgnorePatterns/,
  );
  suite.configure({}, { transformIgnorePatterns: ["/node_modules/(?!modern/)", "/dist/"] });
  expect((await suite.jest()).stderr).toContain(
    "b.ts, or a file that it imports, uses top-level await",
  );
  await suite
    .write({ "node_modules/modern/package.json": { type: "module", main: "index.js" } })
    .configure({}, { extensionsToTreatAsEsm: [".ts"] })
    .passes(1, [], { NODE_OPTIONS: "--experimental-vm-modules" });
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

test("the compiler loads only for TypeScript that is not in the cache", async () => {
  const spy =
    'process.on("exit", () => console.error("compiler:", Object.keys(require.cache).some((file) => file.endsWith("lib/typescript.js") && !file.includes("babel"))));';
  const suite = project({
    "spy.cjs": spy,
    "a.feature": USES,
    "features/steps/a.js": steps("Given(/^(one|two)$/, () => {});"),
  });
  const loads = async () =>
    /compiler: (\w+)/.exec(
      (await suite.passes(1, ["-i"], { NODE_OPTIONS: "--require ./spy.cjs" })).stderr,
    )?.[1];
  expect(await loads()).toBe("false");
  suite.write({ "features/steps/b.ts": "export const a: number = 1;" });
  expect([await loads(), await loads()]).toEqual(["true", "false"]);
});

test("--watch reruns the features when a file that a step imports changes", async () => {
  const suite = project(
    {
      ".gitignore": "node_modules",
      "a.feature": USES,
      "glue/a.js": steps('Given(/^(one|two)$/, () => expect(require("../value")).toBe(1));'),
      "value.js": "module.exports = 1;",
    },
    { steps: "glue/*.js" },
  );
  await exec(
    "sh",
    [
      "-c",
      "git init -q && git add -A && git -c user.name=test -c user.email=test@example.test commit -qm start",
    ],
    suite.root,
  );
  const { child, seen, ended } = suite.startJest(["--watch"], { CI: "" });
  try {
    await until(() => (seen.stdout + seen.stderr).includes("No tests found related"));
    suite.write({ "value.js": "module.exports = 2;" });
    await until(() => seen.stderr.includes("1 failed, 1 total"));
    suite.write({ "value.js": "module.exports = 1; // mended" });
    await until(() => seen.stderr.includes("1 passed, 1 total"));
    expect(seen.stderr).toContain("Received: 2");
  } finally {
    child.kill();
    await ended;
  }
});
