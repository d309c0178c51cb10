import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { loadOutside } from "../../dist/sandbox";

// Node's own `require`, and not Jest's.
const nodeRequire =
  loadOutside<typeof import("node:module")>("node:module").createRequire(__filename);

let folder: string;

/** A copy of the loader, among these modules. */
function loaderAmong(files: Record<string, string>): typeof import("../../src/loader") {
  const loader = fs.readFileSync(require.resolve("../../dist/loader"), "utf8");
  for (const [name, text] of Object.entries({ ...files, "loader.js": loader })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return nodeRequire(path.join(folder, "loader.js"));
}

beforeEach(() => {
  folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "loader-")));
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

test("require gives the copy that was loaded", () => {
  const { load } = loaderAmong({ "a.js": "" });
  expect(load("./a")).toBe(nodeRequire(path.join(folder, "a.js")));
});

test("loads the copy that was required", () => {
  const { load } = loaderAmong({ "a.js": 'module.exports = require("./b");', "b.js": "" });
  expect(nodeRequire(path.join(folder, "b.js"))).toBe(load("./a"));
});

test.each([
  ["a file above", "../b", "b.js", "module.exports = 7"],
  ["a folder", "../c", "c/index.js", "module.exports = 7"],
  ["its own folder", ".", "in/index.js", "module.exports = 7"],
  ["a JSON file", "../d.json", "d.json", "7"],
  ["a package", "e", "node_modules/e/index.js", "module.exports = 7"],
])("a module can require %s", (_, name, file, text) => {
  const { load } = loaderAmong({ "in/a.js": `module.exports = require("${name}")`, [file]: text });
  expect(load("./in/a")).toBe(7);
});

test("a module can resolve a package", () => {
  const { load } = loaderAmong({
    "in/a.js": 'module.exports = require.resolve("e")',
    "node_modules/e/index.js": "",
  });
  expect(load("./in/a")).toBe(path.join(folder, "node_modules/e/index.js"));
});

test("a module that threw is not kept half loaded", () => {
  const { load } = loaderAmong({ "a.js": 'throw new Error("broken")' });
  expect(() => load("./a")).toThrow("broken");
  expect(() => load("./a")).toThrow("broken");
});

test("a stack names the module's own file and line", () => {
  const { load } = loaderAmong({ "a.js": "\nmodule.exports = new Error().stack" });
  expect(load("./a")).toContain(`${path.join(folder, "a.js")}:2:`);
});

test("a missing module is an error", () => {
  expect(() => loaderAmong({}).load("./a")).toThrow("Cannot find module");
});
