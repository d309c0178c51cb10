import { Router } from "express";
import { allowOnly, HttpError } from "../errors";
import { asInput, isFilledText } from "../input";
import type { Mailer } from "../mailer";
import type { SqliteUserRepository } from "../users/sqlite-user-repository";
import type { User } from "../users/user";
import { hashPassword } from "./passwords";
import type { ResetLinks } from "./reset-links";

export function resetController(
  users: SqliteUserRepository,
  links: ResetLinks,
  mailer: Mailer,
): Router {
  function ownerOf(code: string): User {
    const user = users.find(links.userIdOf(code) ?? "");
    if (!user) throw new HttpError(410, "This link has expired or has been used.");
    return user;
  }

  return Router()
    .post("/", (request, response) => {
      const { username } = asInput(request.body);
      const user = typeof username === "string" ? users.findByUsername(username) : undefined;
      // The response is the same for every name, and does not wait for the email.
      response.status(202).end();
      if (user) mailer.sendResetLink(user, links.issue(user.id)).catch(console.error);
    })
    .all("/", allowOnly("POST"))
    .get("/:code", (request, response) => {
      response.json({ username: ownerOf(request.params.code).username });
    })
    .put("/:code", async (request, response) => {
      const { id } = ownerOf(request.params.code);
      const { password } = asInput(request.body);
      if (!isFilledText(password)) throw new HttpError(400, "The password must not be empty.");
      links.revoke(id);
      users.saveCredentials(id, await hashPassword(password));
      response.sendStatus(204);
    })
    .all("/:code", allowOnly("GET", "PUT"));
}
