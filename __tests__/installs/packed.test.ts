import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, temporaryFolder } from "../support/project";
import { expectToWork, npmInstall, pack, smallSuite, succeed, withTool } from "./install";

const NEST_CONFIG = {
  compilerOptions: {
    module: "commonjs",
    target: "ES2021",
    emitDecoratorMetadata: true,
    experimentalDecorators: true,
    allowSyntheticDefaultImports: true,
    incremental: true,
    declaration: true,
    outDir: "./dist",
    baseUrl: "./",
  },
};

const NEST_FILES = {
  "src/id.ts": "export type Id = number;",
  "src/books.ts": `import { Controller, Get, Param } from "@nestjs/common";
    import { Id } from "./id";
    @Controller() export class Books {
      @Get(":id") one(@Param("id") id: Id) { return { id }; }
    }`,
  "src/books.spec.ts": `import { ValidationPipe } from "@nestjs/common";
    import { Test } from "@nestjs/testing";
    import * as request from "supertest";
    import { Books } from "./books";
    test("nest", async () => {
      const module = await Test.createTestingModule({ controllers: [Books] }).compile();
      const app = module.createNestApplication().useGlobalPipes(new ValidationPipe({ transform: true }));
      const server = await app.listen(0, "127.0.0.1");
      await request(server).get("/7").expect(200, { id: 7 }).then(() => app.close());
    }, 60000);`,
};

let tarball: string;

beforeAll(async () => {
  tarball = await pack();
});

async function install(manifest: object, ...packages: string[]) {
  const suite = await smallSuite(manifest);
  await npmInstall(suite.root, packages);
  await expectToWork(suite, "npx");
  return suite;
}

test.each([
  ["jest@29.7", "typescript@5", {}],
  ["jest@30", "typescript@7", { type: "module" }],
])(
  "the packed package works with %s and %s, whose compiler accepts its types",
  async (jest, typescript, manifest) => {
    const suite = await install(manifest, jest, typescript, tarball);
    await succeed(
      "npx",
      [
        "tsc",
        "--noEmit",
        "--strict",
        "--skipLibCheck",
        "--target",
        "es2022",
        "--module",
        "nodenext",
        "features/steps/a.ts",
      ],
      suite.root,
    );
  },
);

test("it compiles TypeScript where ts-jest is hoisted beside TypeScript 7", async () => {
  const suite = await install({}, "--legacy-peer-deps", "jest", "typescript@7", tarball);
  expect(suite.has("node_modules/ts-jest")).toBe(true);
});

test("it installs from a git URL, with Jest and nothing else", async () => {
  const repository = temporaryFolder();
  for (const name of [
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    ".gitignore",
    ".ci",
    "src",
    "preset",
    "examples",
  ]) {
    fs.cpSync(path.join(ROOT, name), path.join(repository, name), { recursive: true });
  }
  await succeed(
    "sh",
    [
      "-c",
      "git init -q && git add -A && git -c user.name=test -c user.email=test@example.test commit -qm start",
    ],
    repository,
  );
  await install({}, "jest", `git+${pathToFileURL(repository)}`);
});

// These let a package require only what it declares.
describe("under a strict package manager", () => {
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
    // pnpm hoists the first package's Jest, which is then the nearest one to a worker's script.
    suite.write({
      "../package.json": {},
      "../pnpm-workspace.yaml": { packages: ["old", "project"] },
      "../old/package.json": { name: "old", devDependencies: { jest: "29.7" } },
    });
    const env = await withTool("pnpm@10");
    const places = ["--registry", await npmSetting("registry"), "--store-dir", "store"];
    await succeed("pnpm", ["install", ...places], suite.path(".."), env);
    const hoisted = suite.read("../node_modules/.pnpm/node_modules/jest/package.json");
    expect(JSON.parse(hoisted).version).toMatch(/^29\./);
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
});

describe("on Node 24", () => {
  let env: object;

  beforeAll(async () => {
    env = await withTool("node@24");
    expect(await succeed("node", ["--version"], ROOT, env)).toMatch(/^v24\./);
  });

  test("it works beside Babel 8, without a config and with one", async () => {
    const suite = await smallSuite();
    const babel = ["core", "preset-env", "preset-typescript"].map((name) => `@babel/${name}@8`);
    await npmInstall(suite.root, ["jest", ...babel, tarball], env);
    const mocking = `import { word } from "./word.js";
      jest.mock("./word.js", () => ({ word: "mocked" }));
      test("mock", () => expect(word).toBe("mocked"));`;
    await expectToWork(suite.write({ "mock.test.js": mocking }), "npx", env, ["mock"]);

    const presets = [
      ["@babel/preset-env", { targets: { node: "current" } }],
      "@babel/preset-typescript",
    ];
    suite.write({ "babel.config.json": { presets }, "mock.test.ts": mocking });
    await expectToWork(suite, "npx", env, ["mock", "mock"]);
  });

  test("it works in a Nest project that is written for ts-jest", async () => {
    const suite = (await smallSuite()).write({ "tsconfig.json": NEST_CONFIG, ...NEST_FILES });
    const nest = ["common", "core", "platform-express", "testing"].map(
      (name) => `@nestjs/${name}@10`,
    );
    const others = ["class-validator", "class-transformer", "supertest", "typescript@5"];
    await npmInstall(suite.root, ["jest", ...nest, ...others, tarball], env);
    await expectToWork(suite, "npx", env, ["nest"]);
  });
});

test("publint and attw accept the package", async () => {
  await succeed("npx", ["publint", "run", tarball, "--strict"], ROOT);
  await succeed("npx", ["attw", tarball], ROOT);
});
