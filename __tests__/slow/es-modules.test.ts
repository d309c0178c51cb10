// Node runs ES modules for Jest only with a flag, so these runs need new processes.
import { feature, project } from "../support/project";

test("an app of real ES modules may wait at its top level", async () => {
  const app = `const word = await Promise.resolve("modern");
    export default (request, response) => response.setHeader("Content-Type", "application/json").end(JSON.stringify({ word }));`;
  const files = { "package.json": { type: "module" }, "app.js": app };
  const source = feature({
    S: 'When I send a GET request to "/"\nThen the JSON node "word" should be equal to "modern"',
  });
  const own = 'import { Before } from "behat-api-jest";\nBefore(await Promise.resolve(() => {}));';
  const suite = project(
    { ...files, "features/steps/a.js": own, "a.feature": source },
    { dialect: "strict", app: "app.js" },
  );
  await suite.passes(1, [], { NODE_OPTIONS: "--experimental-vm-modules" });
});

test("import() stays real where Node runs ES modules for Jest", async () => {
  await project({
    "modern.mjs": "export const word = await Promise.resolve('real');",
    "a.test.js": 'test("t", async () => expect((await import("./modern.mjs")).word).toBe("real"));',
  }).passes(1, [], { NODE_OPTIONS: "--experimental-vm-modules" });
});

test("what CommonJS cannot do is explained, and works with real ES modules", async () => {
  const suite = project({
    "package.json": { type: "module" },
    "a.feature": feature({ S: "Given one\nAnd two" }),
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
