// Other toolchains, on the newest Node that we support.
import { ROOT } from "../support/project";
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
