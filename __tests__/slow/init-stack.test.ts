import { globSync } from "tinyglobby";
import { harmToBuild } from "../../src/cli/production-build";
import { engine } from "../support/engine";
import { emptyProject } from "../support/project";
import { feature, InProcess } from "../support/run";

const { validateOptions } = engine<typeof import("../../src/services/options")>("services/options");

async function initWith(packages: string[], files = {}, manifest = {}) {
  const dependencies = Object.fromEntries(packages.map((name) => [name, "*"]));
  const suite = emptyProject().write({ "package.json": { dependencies, ...manifest }, ...files });
  const { stdout } = await suite.cli("init");
  const written = globSync("{features,test}/**", { cwd: suite.root }).sort();
  return { suite, stdout, written, config: suite.read("jest.config.js") };
}

/** The options of a config, once the comment marks before its code are gone. */
function uncommented(config: string) {
  const module = { exports: {} as { testEnvironmentOptions?: { behatApi } } };
  new Function("module", config.replace(/\/\/ (?=[a-z]+: | {2}|\},)/g, ""))(module);
  return validateOptions(module.exports.testEnvironmentOptions!.behatApi);
}

const NEST = {
  "tsconfig.json": { compilerOptions: { outDir: "./dist" } },
  "tsconfig.build.json": { extends: "./tsconfig.json", exclude: ["node_modules", "test"] },
  "src/app.module.ts": "export class AppModule {}",
  "src/main.ts": 'app.setGlobalPrefix("api"); app.useGlobalPipes(pipe); app.listen(3000);',
};
const EXCLUDE = '"exclude": ["node_modules", "test", "features"]';

describe("in an Express project with Mongoose and Nodemailer", () => {
  let made: Awaited<ReturnType<typeof initWith>>;
  beforeAll(async () => {
    made = await initWith(["express", "mongoose", "nodemailer"], {
      "src/app.js": 'const app = require("express")();\nmodule.exports = app;\n',
      ".env.example": "MONGODB_URL=mongodb://ada:hush@db/shop\nSMTP_HOST=mail\nSMTP_PORT=587\n",
    });
  });

  test("the first feature passes against the project's own app", async () => {
    const { database: _, mail: __, ...options } = uncommented(made.config) as never;
    const suite = new InProcess(made.suite.root).configure(options);
    expect(options).toMatchObject({ app: "src/app.js" });
    await suite.passes(1);
  });

  test("the step file is JavaScript, and there is no stand-in", () => {
    expect(made.written).toEqual(["features/first.feature", "features/steps/first.js"]);
  });

  test("the commented options are valid, and name the app's variables", () => {
    expect(uncommented(made.config)).toMatchObject({
      database: { url: "mongodb://localhost/name", env: "MONGODB_URL" },
      mail: { env: { SMTP_HOST: "{{ mail.host }}", SMTP_PORT: "{{ mail.port }}" } },
    });
  });

  test("it says that the app still uses its own database, and which driver is missing", () => {
    expect(made.stdout).toMatch(/your API uses its usual database.*--save-dev mongodb/);
  });
});

describe("in a Nest project with Prisma", () => {
  let made: Awaited<ReturnType<typeof initWith>>;
  beforeAll(async () => {
    made = await initWith(["@nestjs/core", "typescript", "prisma"], {
      ...NEST,
      "prisma/schema.prisma":
        'generator c { provider = "js" }\ndatasource db { provider = "mysql" }',
    });
  });

  test("TypeScript goes only where the build leaves it out", () => {
    expect(made.written).toEqual([
      "features/first.feature",
      "features/steps/first.js",
      "test/api-app.ts",
    ]);
  });

  test("it gives the line that keeps later step files out of the build", () => {
    expect(made.stdout).toContain(`In tsconfig.build.json, write:\n\n  ${EXCLUDE}`);
  });

  test("it names what bootstrap() does and the tested app lacks", () => {
    expect(made.stdout).toContain(
      "src/main.ts calls setGlobalPrefix(), useGlobalPipes() on the app",
    );
  });

  test("the database is Prisma's", () => {
    expect(uncommented(made.config)).toMatchObject({
      database: { url: expect.stringMatching(/^mysql:/), setup: "npx prisma migrate deploy" },
    });
  });
});

describe("in a TypeScript project with an old Jest, whose app listens as it loads", () => {
  let made: Awaited<ReturnType<typeof initWith>>;
  beforeAll(async () => {
    const files = { "src/app.ts": "app.listen(3000);\nexport default app;" };
    made = await initWith(["fastify", "typescript", "ts-jest"], files, {
      devDependencies: { jest: "^26.0.1" },
    });
  });

  test("the first feature talks to a stand-in, and its steps are TypeScript", () => {
    expect(made.written).toEqual([
      "features/demo-api.cjs",
      "features/first.feature",
      "features/steps/first.ts",
    ]);
    expect(made.stdout).toContain("exports your Fastify app without calling listen()");
  });

  test("it says how to update Jest", () => {
    expect(made.stdout).toMatch(/has Jest 26.0.1[^]*--save-dev jest@latest ts-jest@latest\n/);
  });
});

test.each([
  ["takes all files", {}, "which can move dist/main.js to dist/src/main.js"],
  ["has a rootDir", { compilerOptions: { rootDir: "src" } }, 'lies outside "rootDir"'],
  ["keeps its layout", { compilerOptions: { rootDir: "." } }, undefined],
  ["emits nothing", { compilerOptions: { noEmit: true } }, undefined],
  ["includes only the source", { include: ["src"] }, undefined],
  ["leaves the features out", { exclude: ["features"] }, undefined],
  ["is broken", { extends: "./gone.json" }, undefined],
])("a step file in a build that %s", (_name, config, harm) => {
  const build = { ...NEST["tsconfig.build.json"], ...config };
  const { root } = emptyProject().write({ ...NEST, "tsconfig.build.json": build });
  const advice = harmToBuild(root, ["src/main.ts", "features/steps/a.js", "features/steps/a.ts"]);
  expect(advice).toEqual(harm && expect.stringContaining(harm));
});

test("check warns of a step file in the build, and finds nothing else wrong", async () => {
  const files = { "features/steps/a.ts": "", "a.feature": feature({ S: 'When I request "/"' }) };
  const { code, stderr } = await emptyProject()
    .configure({})
    .write({ ...NEST, ...files })
    .cli("check");
  expect(stderr).toMatch(/^tsconfig.build.json takes features.steps.a.ts into your build/);
  expect(stderr).toContain(EXCLUDE);
  expect(code).toBe(0);
});
