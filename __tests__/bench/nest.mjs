// A Nest API inside Jest, with the work of the other cases in 30 files of 10 scenarios.
import { features, jestProject, spread, withPreset } from "./workloads.mjs";

const [FILES, PER_FILE] = [30, 10];

const API = {
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      target: "es2023",
      module: "node20",
      isolatedModules: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  }),
  "src/items.ts": `
    import "reflect-metadata";
    import { Body, Controller, Get, Injectable, Module, Param, ParseIntPipe, Post } from "@nestjs/common";

    @Injectable()
    export class Items {
      find(id: number) { return { id, name: "item " + id, tags: ["oak", "ash"], owner: { id: id % 100, active: true } }; }
    }

    @Controller("items")
    export class ItemsController {
      constructor(private readonly items: Items) {}
      @Get(":id") find(@Param("id", ParseIntPipe) id: number) { return this.items.find(id); }
      @Post() create(@Body() body: object) { return { ...this.items.find(1), ...body }; }
    }

    @Module({ controllers: [ItemsController], providers: [Items] })
    export class ItemsModule {}`,
  "src/app.ts": `
    import { Test } from "@nestjs/testing";
    import { ItemsModule } from "./items";

    export default async () => (await Test.createTestingModule({ imports: [ItemsModule] }).compile()).createNestApplication();`,
};

export function ours(workers) {
  return withPreset({ app: "src/app.ts" }, { ...API, ...features(FILES, PER_FILE) }, workers);
}

/** The app listens once for each file. Otherwise supertest would open a port for each request. */
export function supertest(workers) {
  const tests = spread(
    FILES,
    PER_FILE,
    (file) => `${file}.test.ts`,
    (body) => `
      import request from "supertest";
      import createApp from "./src/app";
      let app: Awaited<ReturnType<typeof createApp>>;
      beforeAll(async () => { app = await createApp(); await app.listen(0, "127.0.0.1"); });
      afterAll(() => app.close());
      ${body}`,
    (id) => `
      test("item ${id}", async () => {
        await request(app.getHttpServer()).get("/items/${id}").expect(200);
        const created = await request(app.getHttpServer()).post("/items").send({ name: "new ${id}" }).expect(201);
        expect(created.body).toMatchObject({ name: "new ${id}", owner: { active: true } });
      });`,
  );
  return jestProject({ preset: "ts-jest" }, { ...API, ...tests }, workers);
}
