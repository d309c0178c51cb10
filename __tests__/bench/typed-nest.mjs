// One scenario on a Nest app of the size and the settings of a usual starter kit: about 150 files,
// TypeORM, class-validator and Swagger, and decorator metadata without `isolatedModules`.
import fs from "node:fs";
import path from "node:path";
import { features, range, withPreset } from "./workloads.mjs";

const RESOURCES = 21;
const EDITED = "src/r0/service.ts";

const SHARED = {
  "src/common/types.ts": `
    export type Nullable<T> = T | null;
    export type Id = number;
    export interface Paging { page: number; limit: number }`,
  "src/common/index.ts": `export * from "./types";`,
  "src/app.ts": `
    import "reflect-metadata";
    import { Test } from "@nestjs/testing";
    import { AppModule } from "./app.module";

    export default async () => (await Test.createTestingModule({ imports: [AppModule] }).compile()).createNestApplication();`,
  "src/app.module.ts": `
    import { Module } from "@nestjs/common";
    ${range(RESOURCES)
      .map((id) => `import { Module${id} } from "./r${id}/module";`)
      .join("\n")}

    @Module({ imports: [${range(RESOURCES).map((id) => `Module${id}`)}] })
    export class AppModule {}`,
};

/** Each resource after the first depends on the one before. The first is the scenario's. */
function resource(id) {
  const before = (text) => (id > 0 ? text.replaceAll("#", id - 1) : "");
  const files = {
    status: `export enum Status${id} { Active = "active", Closed = "closed" }`,
    entity: `
      import { BaseEntity, Column, CreateDateColumn, Entity, ManyToOne, PrimaryGeneratedColumn, type Relation } from "typeorm";
      import type { Id, Nullable } from "../common";
      import { Status${id} } from "./status";
      ${before('import { Entity# } from "../r#/entity";')}

      @Entity()
      export class Entity${id} extends BaseEntity {
        @PrimaryGeneratedColumn() id: Id;
        @Column() name: string;
        @Column({ type: String, nullable: true }) note: Nullable<string>;
        @Column({ default: Status${id}.Active }) status: Status${id};
        @CreateDateColumn() createdAt: Date;
        ${before("@ManyToOne(() => Entity#) parent?: Relation<Entity#>;")}
      }`,
    dto: `
      import { ApiProperty, PartialType } from "@nestjs/swagger";
      import { Type } from "class-transformer";
      import { IsEnum, IsOptional, IsString } from "class-validator";
      import type { Id } from "../common";
      import { Status${id} } from "./status";

      export class Create${id} {
        @ApiProperty() @IsString() name: string;
        @ApiProperty() @IsOptional() @Type(() => Number) parentId?: Id;
        @ApiProperty({ enum: Status${id} }) @IsEnum(Status${id}) status: Status${id};
      }
      export class Update${id} extends PartialType(Create${id}) {}`,
    repository: `
      import { Inject, Injectable, Optional } from "@nestjs/common";
      import { Repository, type FindOptionsWhere } from "typeorm";
      import type { Paging } from "../common";
      import { Entity${id} } from "./entity";

      @Injectable()
      export class Repository${id} {
        constructor(@Optional() @Inject("TABLE") private readonly table: Repository<Entity${id}>) {}
        list(where: FindOptionsWhere<Entity${id}>, { page, limit }: Paging) { return this.table.find({ where, skip: page * limit, take: limit }); }
      }`,
    service: `
      import { Injectable } from "@nestjs/common";
      import type { Id, Paging } from "../common";
      import { Repository${id} } from "./repository";
      import { Status${id} } from "./status";
      ${before('import { Service# } from "../r#/service";')}

      @Injectable()
      export class Service${id} {
        constructor(private readonly repository: Repository${id}, ${before("readonly parents: Service#")}) {}
        list(paging: Paging) { return this.repository.list({ status: Status${id}.Active }, paging); }
        find(id: Id) { return { id, revision: 0, owner: { active: true } }; }
      }`,
    controller: `
      import { Body, Controller, Get, Param, Patch, Post, Query, Req } from "@nestjs/common";
      import { ApiTags } from "@nestjs/swagger";
      import type { Request } from "express";
      import type { Id, Paging } from "../common";
      import { Create${id}, Update${id} } from "./dto";
      import { Service${id} } from "./service";

      @ApiTags("${id}")
      @Controller("items${id || ""}")
      export class Controller${id} {
        constructor(private readonly service: Service${id}) {}
        @Get() list(@Query() paging: Paging): Promise<object[]> { return this.service.list(paging); }
        @Get(":id") find(@Param("id") id: Id) { return this.service.find(id); }
        @Post() create(@Body() body: Create${id}) { return { ...this.service.find(1), ...body }; }
        @Patch(":id") update(@Req() request: Request, @Body() body: Update${id}) { return { ...request.params, ...body }; }
      }`,
    module: `
      import { Module } from "@nestjs/common";
      import { Controller${id} } from "./controller";
      import { Repository${id} } from "./repository";
      import { Service${id} } from "./service";
      ${before('import { Module# } from "../r#/module";')}

      @Module({ imports: [${before("Module#")}], controllers: [Controller${id}], providers: [Repository${id}, Service${id}], exports: [Service${id}] })
      export class Module${id} {}`,
  };
  return Object.entries(files).map(([name, text]) => [`src/r${id}/${name}.ts`, text]);
}

export function warm({ isolatedModules = false } = {}) {
  const compilerOptions = {
    module: "commonjs",
    target: "es2021",
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    esModuleInterop: true,
    strictNullChecks: true,
    skipLibCheck: true,
    ...(isolatedModules && { isolatedModules }),
  };
  return withPreset(
    { app: "src/app.ts" },
    {
      "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
      ...SHARED,
      ...Object.fromEntries(range(RESOURCES).flatMap(resource)),
      ...features(1, 1),
    },
  );
}

/** Before each run, one method gets a body that no cache has seen. */
export function afterEdit() {
  const beforeRun = (folder) => {
    const file = path.join(folder, EDITED);
    const next = (_, revision) => `revision: ${Number(revision) + 1}`;
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/revision: (\d+)/, next));
  };
  return { ...warm(), beforeRun };
}

export function cold(options) {
  const beforeRun = (_folder, tmp) => fs.rmSync(tmp, { recursive: true, force: true });
  return { ...warm(options), beforeRun };
}
