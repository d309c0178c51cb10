import { Router, type Request } from "express";
import { allowOnly } from "../errors";
import { asInput } from "../input";
import type { UserHandler } from "./user-handler";

export function usersController(handlerFor: (request: Request) => UserHandler): Router {
  return Router()
    .get("/:id", (request, response) => {
      // Naming each field keeps the credentials, and any field added later, out of the response.
      const { id, username, email, accounts } = handlerFor(request).get(request.params.id);
      response.json({ id, username, email, accounts });
    })
    .patch("/:id", async (request, response) => {
      await handlerFor(request).patch(request.params.id, asInput(request.body));
      response.location(request.baseUrl + request.path).sendStatus(204);
    })
    .all("/:id", allowOnly("GET", "PATCH"))
    .all("/", allowOnly());
}
