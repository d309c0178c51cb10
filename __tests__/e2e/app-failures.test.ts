// What a run says of an app that fails.
import { feature, run } from "../support/run";

const start = (app: string) =>
  run({ "app.js": app, "a.feature": feature({ S: 'When I request "/"' }) }, { app: "app.js" });

test("an error at its start comes with its cause and its place", async () => {
  const { stderr } = await start(
    '\nmodule.exports = () => { throw new Error("no database", { cause: "refused" }); };',
  );
  expect(stderr).toMatch(
    /The app of app.js did not start:\s+no database\s+Caused by: refused[^]*app.js:2/,
  );
});

test("a thrown text is printed once", async () => {
  const { files } = await start('module.exports = () => { throw "one\\nsecond line"; };');
  expect(files[0].message.match(/second line/g)).toHaveLength(1);
});

test("an error in a request fails that scenario, with its place", async () => {
  const { message } = await start(
    '\nmodule.exports = (_, __) => { throw new Error("no such table"); };',
  );
  expect(message("S")).toMatch(
    /failed: .*\n\nThe app of app.js threw: no such table\nThrown in .*app.js:2:\d+\)?\n\n/,
  );
});

test("a connection that it only drops is not blamed on an error", async () => {
  const { message } = await start("module.exports = (_, response) => response.destroy();");
  expect(message("S")).not.toContain("threw");
});

test("an entry point as the app is not run, and the failure says how to split it", async () => {
  const main = '// Nothing is exported.\nthrow new Error("it ran");';
  const files = { "main.js": main, "a.feature": feature({ S: 'When I request "/"' }) };
  const { stderr } = await run(files, { app: "main.js" });
  expect(stderr).toMatch(/It exports nothing[^]*split it in two[^]*pipes.*and the prefix/);
  expect(stderr).not.toContain("it ran");
});
