// These package managers let a package require only what it declares.
import fs from "node:fs";
import { ROOT } from "../support/project";
import { expectToWork, pack, smallSuite, succeed, withTool } from "./install";

let tarball: string;

beforeAll(async () => {
  tarball = await pack();
});

const npmSetting = (name: string) => succeed("npm", ["config", "get", name], ROOT);

test("pnpm, with nothing hoisted", async () => {
  const suite = (await smallSuite()).write({ ".npmrc": "hoist=false" });
  const env = await withTool("pnpm@10");
  const places = [
    "--registry",
    await npmSetting("registry"),
    "--store-dir",
    suite.path("../store"),
  ];
  await succeed("pnpm", ["add", "--save-dev", ...places, "jest", tarball], suite.root, env);
  await expectToWork(suite, "pnpm", env);
});

test("pnpm, in a workspace where another package has Jest 29", async () => {
  const suite = await smallSuite({
    name: "new",
    devDependencies: { jest: "30", "behat-api-jest": `file:${tarball}` },
  });
  suite.write({
    "../package.json": {},
    "../pnpm-workspace.yaml": { packages: ["old", "project"] },
    "../old/package.json": { name: "old", devDependencies: { jest: "29.7" } },
  });
  const env = await withTool("pnpm@10");
  const places = ["--registry", await npmSetting("registry"), "--store-dir", "store"];
  await succeed("pnpm", ["install", ...places], suite.path(".."), env);
  // pnpm hoists either package's Jest, which is then the nearest one to a worker's script.
  const hoisted = suite.path("../node_modules/.pnpm/node_modules/jest");
  fs.unlinkSync(hoisted);
  fs.symlinkSync(fs.realpathSync(suite.path("../old/node_modules/jest")), hoisted, "junction");
  const options = JSON.parse(suite.read("jest.config.json")).testEnvironmentOptions.behatApi;
  await expectToWork(suite.configure({ ...options, parallel: true }), "pnpm", env);
});

test("Yarn PnP", async () => {
  const [registry, cafile] = [await npmSetting("registry"), await npmSetting("cafile")];
  const suite = await smallSuite();
  suite.write({
    "yarn.lock": "",
    // Yarn reads none of npm's settings.
    ".yarnrc.yml": {
      nodeLinker: "pnp",
      pnpFallbackMode: "none",
      globalFolder: suite.path("../yarn"),
      enableTelemetry: false,
      npmRegistryServer: registry.replace(/\/$/, ""),
      ...(registry.startsWith("http:") && { unsafeHttpWhitelist: [new URL(registry).hostname] }),
      ...(cafile !== "null" && { httpsCaFilePath: cafile }),
    },
  });
  const env = await withTool("@yarnpkg/cli-dist@4");
  await succeed(
    "yarn",
    ["add", "--dev", "jest", `behat-api-jest@file:${tarball}`],
    suite.root,
    env,
  );
  expect([suite.has(".pnp.cjs"), suite.has("node_modules/jest")]).toEqual([true, false]);
  await expectToWork(suite, "yarn", env);
});
