import { randomUUID } from "node:crypto";
import { HttpError } from "../errors";
import { asInput, isFilledText, type Input } from "../input";

export interface OrderLine {
  reference: string;
  quantity: number;
}

export interface Order {
  id: string;
  customer: { name: string; address: Input };
  placed_at: string;
  order_lines: OrderLine[];
  /** The payment service's id, once the order is paid. */
  charge?: string;
  payment?: unknown;
  shipping?: unknown;
  billing?: unknown;
}

function readLine(value: unknown): OrderLine {
  const { reference, quantity } = asInput(value);
  if (!isFilledText(reference)) throw new HttpError(400, "Each line needs a reference.");
  if (typeof quantity !== "number" || !Number.isInteger(quantity) || quantity < 1)
    throw new HttpError(400, "Each line needs a quantity of 1 or more.");
  return { reference, quantity };
}

export function newOrder({
  customer,
  placed_at: placedAt,
  order_lines: lines,
  payment,
  shipping,
  billing,
}: Input): Order {
  const { name, address } = asInput(customer);
  if (!isFilledText(name) || !isFilledText(asInput(address).city))
    throw new HttpError(400, "The customer needs a name and an address with a city.");
  if (!isFilledText(placedAt) || Number.isNaN(Date.parse(placedAt)))
    throw new HttpError(400, "placed_at must be a date and time.");
  if (!Array.isArray(lines) || lines.length === 0)
    throw new HttpError(400, "An order needs at least one line.");
  return {
    id: randomUUID(),
    customer: { name, address: asInput(address) },
    placed_at: placedAt,
    order_lines: lines.map(readLine),
    payment,
    shipping,
    billing,
  };
}
