// The rows about the database: 300 scenarios on Express and PostgreSQL, beside supertest.
// They need a server: .ci/databases run npm run bench -- truncate delete
import createUsers from "../databases/create-users.js";
import databases from "../support/databases.js";
import { jestProject, range, spread, withPreset } from "./workloads.mjs";

const [FILES, PER_FILE] = [15, 20];

/** Each table after its parent. */
const namesOf = (count) => ["users", "loans", ...range(count - 2).map((index) => `other${index}`)];

/** Each table has a sequence and a foreign key. Ten refer to `users`, whatever the count. */
function schemaOf(count) {
  const others = namesOf(count).map(
    (name, index, names) => `create table ${name} (id serial primary key, title text not null,
      parent_id int references ${names[index % 5 === 0 && index < 50 ? 0 : index - 1]})`,
  );
  return [
    "create table users (id serial primary key, email text not null unique)",
    "create table loans (id serial primary key, title text not null, user_id int not null references users)",
    ...others.slice(2),
  ].join(";\n");
}

/** A database whose owner has CREATEDB, and is no superuser. */
export async function createShop(tables) {
  await createUsers.postgres();
  return databases.createDatabase("postgres", schemaOf(tables));
}

export const tearDown = databases.dropDatabases;

const APP = `const express = require("express");
const pool = new (require("pg").Pool)({ connectionString: process.env.DATABASE_URL });
pool.on("error", () => {});
const app = express().use(express.json());
app.post("/loans", async ({ body }, response) => {
  const sql = "insert into loans (title, user_id) values ($1, $2) returning *";
  response.status(201).json((await pool.query(sql, [body.title, body.user_id])).rows[0]);
});
app.get("/loans", async (request, response) => {
  response.json((await pool.query("select * from loans")).rows);
});
module.exports = Object.assign(app, { pool });`;

function onShop(project) {
  const env = {};
  return {
    ...project,
    files: { ...project.files, "app.js": APP },
    env,
    setUp: async () => void (env.DATABASE_URL = (await createShop(50)).url),
  };
}

function ours() {
  const features = spread(
    FILES,
    PER_FILE,
    (file) => `features/${file}.feature`,
    (body) => `Feature: Loans\n${body}`,
    (id) => `
  Scenario: loan ${id}
    Given there are users with the following details:
      | @as | email            |
      | ada | ada@example.test |
    When I request "/loans" using HTTP POST with JSON body:
      """
      {"title": "book ${id}", "user_id": {{ ada.id }} }
      """
    Then the response code is 201
    When I request "/loans"
    Then the response body contains JSON:
      """
      [{"title": "book ${id}"}]
      """
    And the "loans" table should have 1 row`,
  );
  const options = { dialect: "strict", app: "app.js", database: "{{ env.DATABASE_URL }}" };
  return onShop(withPreset(options, features));
}

/** `reset` is the SQL that runs before each test. */
function supertest(reset) {
  const tests = spread(
    FILES,
    PER_FILE,
    (file) => `${file}.test.js`,
    (body) => `const request = require("supertest");
      const app = require("./app");
      const { pool } = app;
      beforeEach(() => pool.query(${JSON.stringify(reset)}));
      afterAll(() => pool.end());
      ${body}`,
    (id) => `test("loan ${id}", async () => {
      const sql = "insert into users (email) values ($1) returning *";
      const [ada] = (await pool.query(sql, ["ada@example.test"])).rows;
      await request(app).post("/loans").send({ title: "book ${id}", user_id: ada.id }).expect(201);
      expect((await request(app).get("/loans")).body).toMatchObject([{ title: "book ${id}" }]);
      expect((await pool.query("select count(*) from loans")).rows).toEqual([{ count: "1" }]);
    });`,
  );
  return onShop(jestProject({}, tests, 1));
}

export function rows() {
  const title = "300 scenarios on Express and PostgreSQL, 50 tables";
  const deletes = namesOf(50).map((name) => `delete from ${name}`);
  return {
    truncate: {
      title,
      ours: ours(),
      beside: "supertest with `TRUNCATE`",
      other: supertest(`truncate ${namesOf(50).join(", ")} restart identity`),
      runs: 2,
    },
    delete: {
      title,
      ours: ours(),
      beside: "supertest with an ordered `DELETE`",
      other: supertest(deletes.reverse().join("; ")),
    },
  };
}
