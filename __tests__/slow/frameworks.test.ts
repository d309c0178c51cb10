import { doc, feature, project } from "../support/project";

const strict = { dialect: "strict", isolate: undefined };
const ECHO = `When I send a POST request to "/echo" with JSON body:${doc('{"word": "hi"}')}Then the JSON node "word" should be equal to "hi"`;
const CLOSED = 'require("node:fs").writeFileSync(__filename + ".closed", "")';
const DECORATORS = {
  compilerOptions: { target: "es2022", experimentalDecorators: true, emitDecoratorMetadata: true },
};

const NEST = ["@nestjs/common", "@nestjs/core", "@nestjs/testing", "reflect-metadata", "rxjs"];

const APPS = {
  "express.js": `const express = require("express");
    module.exports = express().use(express.json()).post("/echo", (request, response) => response.json(request.body));`,
  "fastify.js": `module.exports = () => require("fastify")().post("/echo", async ({ body }) => body).addHook("onClose", async () => ${CLOSED});`,
  "koa.js": `const Koa = require("koa");
    module.exports = new Koa().use((context) => { context.type = "json"; context.body = context.req; });`,
  "hono.ts": `import { Hono } from "hono";
    export default new Hono().post("/echo", async (context) => context.json(await context.req.json()));`,
  "listener.mjs": `export default (request, response) => request.pipe(response.setHeader("Content-Type", "application/json"));`,
  "server.js": `module.exports = async () => require("node:http").createServer(require("./listener.mjs").default).on("close", () => ${CLOSED});`,
  "listening.js": `module.exports = require("./express").listen(0);`,
  "nest.ts": `import "reflect-metadata";
    import { Body, Controller, Injectable, Post } from "@nestjs/common";
    import { Test } from "@nestjs/testing";
    @Injectable() class Words { pass(_body: object): object { throw new Error("the real one"); } }
    @Controller() class Echo {
      constructor(private readonly words: Words) {}
      @Post("echo") echo(@Body() body: object) { return this.words.pass(body); }
      onModuleDestroy() { ${CLOSED}; }
    }
    export default async () => {
      const builder = Test.createTestingModule({ controllers: [Echo], providers: [Words] });
      const module = await builder.overrideProvider(Words).useValue({ pass: (body: object) => body }).compile();
      return module.createNestApplication();
    };`,
};

test("each kind of app is served, and closed with its own hooks", async () => {
  const projects = Object.keys(APPS).map((app) => ({
    displayName: app,
    preset: "behat-api-jest",
    testEnvironmentOptions: { behatApi: { ...strict, app } },
  }));
  const files = { ...APPS, "a.feature": feature({ S: ECHO }), "tsconfig.json": DECORATORS };
  const suite = project({ ...files, "jest.config.json": { projects } });
  suite.link("express", "fastify", "koa", "hono", ...NEST);
  const run = await suite.passes(projects.length, ["-i"]);
  expect(run.stderr).not.toContain("did not exit");
  const closed = Object.keys(APPS).filter((app) => suite.has(`${app}.closed`));
  expect(closed).toEqual(["fastify.js", "server.js", "nest.ts"]);
});

test("a Nest app that exits at its start fails its files, and Jest goes on", async () => {
  const app = `require("reflect-metadata");
    class Root {}
    require("@nestjs/common").Module({ providers: [{ provide: "key", useFactory() { throw new Error("no key"); } }] })(Root);
    module.exports = () => require("@nestjs/core").NestFactory.create(Root);`;
  const files = { "a.feature": feature({ S: ECHO }), "b.feature": feature({ S: ECHO }) };
  const suite = project({ ...files, "app.js": app }, { app: "app.js" });
  const run = await suite.link(...NEST).jest(["-i"]);
  expect(run.files.map(({ status }) => status)).toEqual(["failed", "failed"]);
  expect(run.stderr).toMatch(/no key[^]*exit\(1\).* abortOnError: false/);
  expect(run.stderr.match(/It called process/g)).toHaveLength(1);
});
