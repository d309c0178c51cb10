// Runs docs/database.md: its examples on PostgreSQL, and each set-up with its real ORM or PHP.
import fs from "node:fs";
import { npmInstall } from "../installs/install";
import { createDatabase, dropDatabases } from "../support/databases";
import { DATABASE_GUIDE, filesIn, read } from "../support/doc-pages";
import { emptyProject, exec, feature, Project, temporaryFolder } from "../support/project";
import { givenUser, hasUsers, postUser, schemaOf } from "../support/shop";

const PACKAGES = ["drizzle-kit@0.31.11", "drizzle-orm@0.45.4", "mongoose@9.13.6", "typeorm@1.1.4"];
const [examples, setUps] = read(DATABASE_GUIDE).split("\n## Set-ups\n");

afterAll(dropDatabases);

/** The guide's files, with its URL replaced by that of a test's database. */
function filesOf(text: string, url: string) {
  const files = filesIn(text);
  const config = files["jest.config.js"].replace(/"\w+:\/\/.*?localhost\/shop"/, `"${url}"`);
  if (!config.includes(url)) throw new Error(`The guide's config has no URL:\n${config}`);
  return { ...files, "jest.config.js": config };
}

test("the examples pass", async () => {
  const { url } = await createDatabase("postgres", schemaOf("postgres"));
  const app = `const pool = new (require("pg").Pool)({ connectionString: process.env.DATABASE_URL });
    module.exports = require("express")().delete("/:table/:id", async ({ params: { table, id } }, response) => {
      const { rowCount } = await pool.query("select from loans where user_id = $1", [id]);
      if (table === "users" && rowCount > 0) return response.sendStatus(409);
      await pool.query("delete from " + table + " where id = $1", [id]);
      response.sendStatus(204);
    });`;
  const suite = emptyProject().link("express", "pg");
  await suite.write({ ...filesOf(examples, url), "app.js": app }).passes(4);
});

/** What each set-up takes for granted. */
const SET_UPS: Record<string, { engine: string; files: object; prepare?: string[] }> = {
  "Drizzle and Prisma": {
    engine: "postgres",
    prepare: ["node_modules/drizzle-kit/bin.cjs", "generate"],
    files: {
      "src/schema.ts": `import { pgTable, serial, text } from "drizzle-orm/pg-core";
        export const users = pgTable("users", { id: serial().primaryKey(), email: text().notNull().unique() });`,
    },
  },
  TypeORM: {
    engine: "mysql",
    files: {
      "tsconfig.json": {
        compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
      },
      "src/user.ts": `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";
        @Entity("users")
        export class User {
          @PrimaryGeneratedColumn() id!: number;
          @Column({ unique: true }) email!: string;
        }`,
    },
  },
  Mongoose: { engine: "mongodb", files: {} },
  "PHP and other servers": {
    engine: "postgres",
    files: {
      "bin/migrate.php": `<?php
        (require 'src/database.php')->exec('create table users (id serial primary key, email text not null unique)');`,
      "public/index.php": `<?php
        $pdo = require 'src/database.php';
        if ($_SERVER['REQUEST_METHOD'] === 'POST') {
          $pdo->prepare('insert into users (email) values (?)')->execute([json_decode(file_get_contents('php://input'))->email]);
          http_response_code(201);
        }
        header('Content-Type: application/json');
        echo json_encode($pdo->query('select * from users')->fetchAll(PDO::FETCH_ASSOC));`,
    },
  },
};

describe("the set-up for", () => {
  const sections = setUps.split(/^### /m).slice(1);
  const round = `${hasUsers(0)}${givenUser("a")}
    * I send a GET request to "/users"
    * the JSON node "[0].email" should be equal to "a"
    * the request should not have changed the database
    ${postUser("b")}* the response status code should be 201
    * the "users" table should contain exactly:\n| email |\n| a |\n| b |`;
  const text = feature({ first: round, second: round });
  const home = new Project(temporaryFolder());

  beforeAll(async () => {
    await npmInstall(home.write({ "package.json": {} }).root, ["--ignore-scripts", ...PACKAGES]);
    home.link("behat-api-jest", "express", "mysql2", "pg");
  });

  test.each(sections.map((section) => [section.split("\n")[0], section]))(
    "%s runs with two workers",
    async (title, section) => {
      const { engine, files, prepare } = SET_UPS[title];
      const { url } = await createDatabase(engine);
      const suite = new Project(temporaryFolder()).write({
        ...filesOf(section, url),
        ...files,
        "package.json": {},
        "features/a.feature": text,
        "features/b.feature": text,
      });
      fs.symlinkSync(home.path("node_modules"), suite.path("node_modules"), "junction");
      if (prepare)
        expect(await exec(process.execPath, prepare, suite.root)).toMatchObject({ code: 0 });
      expect((await suite.passes(4, ["-w", "2"])).stderr).not.toContain("behat-api-jest:");
    },
  );
});
