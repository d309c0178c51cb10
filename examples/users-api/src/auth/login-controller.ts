import { Router } from "express";
import { allowOnly, HttpError } from "../errors";
import { asInput } from "../input";
import type { SqliteUserRepository } from "../users/sqlite-user-repository";
import { isRightPassword } from "./passwords";
import type { Tokens } from "./tokens";

export function loginController(users: SqliteUserRepository, tokens: Tokens): Router {
  return Router()
    .post("/", async (request, response) => {
      const { username, password } = asInput(request.body);
      const user = typeof username === "string" ? users.findByUsername(username) : undefined;
      if (!(await isRightPassword(password, user?.credentials)) || !user)
        throw new HttpError(401, "The username or the password is wrong.");
      response.json({ token: tokens.issue(user.id) });
    })
    .all("/", allowOnly("POST"));
}
