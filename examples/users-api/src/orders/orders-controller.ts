import { Router } from "express";
import { allowOnly, HttpError } from "../errors";
import { asInput, isFilledText } from "../input";
import { newOrder, type Order } from "./order";
import type { OrderRepository } from "./order-repository";
import type { Payments } from "./payments";

export function ordersController(orders: OrderRepository, payments: Payments): Router {
  const existing = (id: string): Order => {
    const order = orders.find(id);
    if (!order) throw new HttpError(404, "There is no such order.");
    return order;
  };

  return Router()
    .post("/", (request, response) => {
      const order = newOrder(asInput(request.body));
      orders.save(order);
      response.status(201).location(`${request.baseUrl}/${order.id}`).json(order);
    })
    .get("/:id", (request, response) => {
      response.json(existing(request.params.id));
    })
    .post("/:id/payment", async (request, response) => {
      const order = existing(request.params.id);
      const { card } = asInput(request.body);
      if (!isFilledText(card)) throw new HttpError(400, "A payment needs a card.");
      if (order.charge) throw new HttpError(409, "The order is paid already.");
      const paid = { ...order, charge: await payments.charge(order, card) };
      orders.save(paid);
      response.json(paid);
      payments.announce(paid);
    })
    .all("/:id/payment", allowOnly("POST"))
    .all("/:id", allowOnly("GET"))
    .all("/", allowOnly("POST"));
}
