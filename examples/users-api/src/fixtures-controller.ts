import { Router } from "express";
import type { Database } from "node-sqlite3-wasm";
import { hashPassword } from "./auth/passwords";
import type { SqliteUserRepository } from "./users/sqlite-user-repository";

interface UserFixture {
  id: string;
  username: string;
  email: string;
  password: string;
}

interface AccountFixture {
  id: string;
  name: string;
  userIds: string[];
}

export function fixturesController(database: Database, users: SqliteUserRepository): Router {
  return Router()
    .delete("/", (_request, response) => {
      database.exec(
        "DELETE FROM memberships; DELETE FROM accounts; DELETE FROM users; DELETE FROM orders;",
      );
      response.sendStatus(204);
    })
    .post("/users", async (request, response) => {
      for (const { password, ...user } of request.body as UserFixture[])
        users.add({ ...user, credentials: await hashPassword(password) });
      response.sendStatus(204);
    })
    .post("/accounts", (request, response) => {
      for (const { userIds, ...account } of request.body as AccountFixture[])
        users.addAccount(account, userIds);
      response.sendStatus(204);
    });
}
