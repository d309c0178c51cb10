// Just enough of Jest's globals to load a test file in plain Node, as a tree of blocks and tests.
const path = require("node:path");
const { jestExpect } = require("@jest/expect");
const { ModernFakeTimers } = require("@jest/fake-timers");
const { bind: each } = require("jest-each");
const { ModuleMocker } = require("jest-mock");
const { forgetTests, ROOT } = require("./modules.cjs");

const HOOKS = ["beforeAll", "afterAll", "beforeEach", "afterEach"];
const blockNamed = (name) => ({
  name,
  children: [],
  ...Object.fromEntries(HOOKS.map((hook) => [hook, []])),
});
let current;

function describe(name, define) {
  const parent = current;
  parent.children.push((current = blockNamed(name)));
  define();
  current = parent;
}

const test = (name, run) => void current.children.push({ name, run });
const mocker = new ModuleMocker(globalThis);
const timers = new ModernFakeTimers({ global: globalThis, config: { fakeTimers: {} } });

Object.assign(globalThis, {
  describe: Object.assign(describe, { each: each(describe, false) }),
  test: Object.assign(test, { each: each(test, false) }),
  ...Object.fromEntries(HOOKS.map((hook) => [hook, (run) => current[hook].push(run)])),
  expect: jestExpect,
  jest: {
    fn: mocker.fn.bind(mocker),
    spyOn: mocker.spyOn.bind(mocker),
    restoreAllMocks: () => mocker.restoreAllMocks(),
    useFakeTimers: (options) => timers.useFakeTimers(options),
    useRealTimers: () => timers.useRealTimers(),
    advanceTimersByTime: (ms) => timers.advanceTimersByTime(ms),
    // Node loads an ES module by itself.
    doMock: () => undefined,
  },
});

/** The blocks, tests and hooks that `define` declares. */
exports.collect = (name, define) => {
  forgetTests();
  const root = (current = blockNamed(name));
  define();
  return root;
};

/** A run in this process leaves its own matchers on `expect`, and a failed test its spies. */
exports.resetGlobals = () => {
  timers.useRealTimers();
  mocker.restoreAllMocks();
  require(path.join(ROOT, "dist/matchers/register")).registerMatchers(jestExpect);
};
