import { feature, project, steps } from "../support/project";

test("cached packages stay fresh for each file, and the user's own async storage keeps working", async () => {
  const own = steps(`const storage = new (require("node:async_hooks").AsyncLocalStorage)();
    Given("all is fresh", () => storage.run("mine", async () => {
      await new Promise(setImmediate);
      expect([storage.getStore(), require("counter").next(), typeof gc]).toEqual(["mine", 1, "undefined"]);
      expect(require("counter").list()).toStrictEqual([]);
    }));`);
  const features = Object.fromEntries(
    [1, 2, 3, 4].map((n) => [`${n}.feature`, feature({ S: "Given all is fresh" })]),
  );
  const counter = "let count = 0;\nmodule.exports = { next: () => ++count, list: () => [] };";
  await project({
    ...features,
    "features/steps/a.js": own,
    "node_modules/counter/index.js": counter,
  }).passes(4, ["-i"]);
});

test("the storage that jest-circus opens for a file is closed when the next file starts", async () => {
  const spy = `const { prototype } = require("node:async_hooks").AsyncLocalStorage;
    const open = new Set();
    const { run, disable } = prototype;
    prototype.disable = function () { open.delete(this); return disable.call(this); };
    const enable = prototype._enable;
    if (enable) prototype._enable = function () { open.add(this); return enable.call(this); };
    process.on("exit", () => console.error("open storages:", open.size, prototype.run === run));`;
  const tests = Object.fromEntries(
    [1, 2, 3, 4].map((n) => [`${n}.test.js`, 'test("a", () => expect(1).toBe(1));']),
  );
  const run = await project({ ...tests, "spy.cjs": spy }).passes(4, ["-i"], {
    NODE_OPTIONS: "--require ./spy.cjs",
  });
  expect(run.stderr).toMatch(/open storages: [01] true/);
});
