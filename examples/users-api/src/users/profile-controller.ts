import { Router, type Request, type RequestHandler } from "express";
import { allowOnly } from "../errors";
import { asInput } from "../input";
import type { UserHandler } from "./user-handler";

export function profileController(handlerFor: (request: Request) => UserHandler): Router {
  const change =
    (how: "put" | "patch"): RequestHandler<{ id: string }> =>
    async (request, response) => {
      await handlerFor(request)[how](request.params.id, asInput(request.body));
      response.location(request.baseUrl + request.path).sendStatus(204);
    };

  return Router()
    .get("/:id", (request, response) => {
      const { id, username, email } = handlerFor(request).get(request.params.id);
      response.json({ id, username, email });
    })
    .put("/:id", change("put"))
    .patch("/:id", change("patch"))
    .all("/:id", allowOnly("GET", "PUT", "PATCH"))
    .all("/", allowOnly());
}
