import { Router } from "express";
import { allowOnly, HttpError } from "../errors";
import { asInput } from "../input";
import { newOrder } from "./order";
import type { OrderRepository } from "./order-repository";

export function ordersController(orders: OrderRepository): Router {
  return Router()
    .post("/", (request, response) => {
      const order = newOrder(asInput(request.body));
      orders.add(order);
      response.status(201).location(`${request.baseUrl}/${order.id}`).json(order);
    })
    .get("/:id", (request, response) => {
      const order = orders.find(request.params.id);
      if (!order) throw new HttpError(404, "There is no such order.");
      response.json(order);
    })
    .all("/:id", allowOnly("GET"))
    .all("/", allowOnly("POST"));
}
