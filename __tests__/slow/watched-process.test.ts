// These tests look at Jest's process from outside while it runs, or from inside with a preload.
import { feature, project, steps, until } from "../support/project";
import { serve } from "../support/servers";

test("the compiler loads only for TypeScript that is not in the cache", async () => {
  const spy =
    'process.on("exit", () => console.error("compiler:", Object.keys(require.cache).some((file) => file.endsWith("lib/typescript.js") && !file.includes("babel"))));';
  const suite = project({
    "spy.cjs": spy,
    "a.feature": feature({ S: "Given one\nAnd two" }),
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

test("services that are not configured load neither their steps nor their servers", async () => {
  const { baseUri } = await serve();
  const spy = 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));';
  const files = { "spy.cjs": spy, "a.feature": feature({ S: 'When I request "/"' }) };
  const env = { NODE_OPTIONS: "--require ./spy.cjs" };
  const { stderr } = await project(files, { baseUri }).passes(1, ["-i"], env);
  const loaded = stderr.replaceAll("\\", "/").match(/(?<=dist\/services\/)\w+\/.*(?=\.js$)/gm);
  expect(loaded).toContain("mail/index");
  expect(loaded?.filter((name) => /steps|start|open|engines/.test(name))).toEqual([]);
});

test("no timer holds the process once the run has ended", async () => {
  // Jest also redraws as the run starts and once a second. Neither may fall at the end.
  const { baseUri } = await serve((_seen, response) => setTimeout(() => response.end(), 200));
  const reporter = `const { setInterval: real } = globalThis;
  globalThis.setInterval = (tick) => real(tick, 1e6);
  module.exports = class {
    onRunComplete() { console.error("timers:", process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length); }
  };`;
  const files = { "spy.cjs": reporter, "a.feature": feature({ S: 'When I request "/"' }) };
  const args = ["-i", "--reporters=default", "--reporters=./spy.cjs"];
  const { stderr } = await project(files, { baseUri }).startJest(args).ended;
  expect(stderr).toContain("timers: 0");
});

test("without workers, the status line counts the scenarios", async () => {
  const { baseUri } = await serve();
  const terminal = "process.stdout.isTTY = true; process.stdout.columns = 100;";
  const scenarios = { a: 'When I request "/"', b: "Then the response code is 200" };
  const suite = project({ "a.feature": feature(scenarios), "terminal.cjs": terminal }, { baseUri });
  const env = { NODE_OPTIONS: "--require ./terminal.cjs", TERM: "xterm" };
  const { output } = await suite.startJest(["-i"], env).ended;
  expect(output).toMatch(/RUNS +Tests: 1 passed .*a.feature[^]*RUNS +Tests: 1 failed, 1 passed /);
  expect(output).toMatch(/FAIL +\.\/a.feature/);
});

test("a shared sandbox reports a file as it ends", async () => {
  const { baseUri } = await serve(({ url }, response) => url === "/a" && response.end());
  const files = {
    "a.feature": feature({ a: 'When I request "/a"' }),
    "b.feature": feature({ b: 'When I request "/b"' }),
  };
  const suite = project(files, { baseUri, isolate: false });
  const { child, seen, ended } = suite.startJest(["-i"], { TMPDIR: suite.path("..") });
  await until(() => /PASS .*a.feature/.test(seen.stderr));
  child.kill();
  expect((await ended).stderr).not.toContain("b.feature");
});
