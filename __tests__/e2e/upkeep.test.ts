import { feature, project, steps } from "../support/project";

const features = Object.fromEntries(
  [1, 2, 3, 4].map((n) => [`${n}.feature`, feature({ S: "Given all is fresh" })]),
);

test("packages are fresh for each file, and the user's own async storage keeps working", async () => {
  const own = steps(`const storage = new (require("node:async_hooks").AsyncLocalStorage)();
    Given("all is fresh", () => storage.run("mine", async () => {
      await new Promise(setImmediate);
      expect([storage.getStore(), require("counter").next(), typeof gc]).toEqual(["mine", 1, "undefined"]);
      expect(require("counter").list()).toStrictEqual([]);
    }));`);
  const counter = "let count = 0;\nmodule.exports = { next: () => ++count, list: () => [] };";
  const files = { "features/steps/a.js": own, "node_modules/counter/index.js": counter };
  await project({ ...features, ...files }, { isolate: true }).passes(4, ["-i"]);
});

test("the storage that jest-circus opens for a feature file is closed with it", async () => {
  const spy = `const { prototype } = require("node:async_hooks").AsyncLocalStorage;
    const open = new Set();
    const { run, disable } = prototype;
    prototype.disable = function () { open.delete(this); return disable.call(this); };
    const enable = prototype._enable;
    if (enable) prototype._enable = function () { open.add(this); return enable.call(this); };
    process.on("exit", () => console.error("open storages:", open.size, prototype.run === run));`;
  const files = {
    "spy.cjs": spy,
    "features/steps/a.js": steps('Given("all is fresh", () => {});'),
  };
  const run = await project({ ...features, ...files }, { isolate: true }).passes(4, ["-i"], {
    NODE_OPTIONS: "--require ./spy.cjs",
  });
  expect(run.stderr).toMatch(/open storages: [01] true/);
});

test("no test file sees a patched Node", async () => {
  const functions = `(() => {
    const { prototype } = require("node:async_hooks").AsyncLocalStorage;
    return [require("node:vm").compileFunction, prototype.run, prototype.getStore];
  })()`;
  const check = `expect(${functions}).toEqual(require("node:vm").runInThisContext("original"))`;
  const files = {
    "spy.cjs": `globalThis.original = ${functions};`,
    "features/steps/a.js": steps(`Given("all is fresh", () => ${check});`),
    "a.test.js": `test("plain", () => ${check});`,
  };
  await project({ ...features, ...files }).passes(5, ["-i"], {
    NODE_OPTIONS: "--require ./spy.cjs",
  });
});
