import { HttpError } from "../errors";
import type { Order } from "./order";

export interface PaymentUrls {
  /** The service that charges cards. */
  paymentsUrl: string;
  /** Who is told of each paid order. */
  webhookUrl: string;
}

const TIMEOUT_MS = 5000;

function postJson(url: string, body: object): Promise<Response> {
  return fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
}

export class Payments {
  constructor(private readonly urls: PaymentUrls) {}

  /** Returns the id of the charge. */
  async charge(order: Order, card: string): Promise<string> {
    const charge = { reference: order.id, card };
    const answer = await postJson(`${this.urls.paymentsUrl}/charges`, charge).catch(
      () => undefined,
    );
    if (answer?.status === 402) throw new HttpError(402, "The card was declined.");
    if (answer?.status !== 201) throw new HttpError(502, "The payment service is not available.");
    return ((await answer.json()) as { id: string }).id;
  }

  /** The customer does not wait for this, and a receiver that is down fails no payment. */
  announce(order: Order): void {
    const event = { type: "order.paid", order: order.id, charge: order.charge };
    postJson(this.urls.webhookUrl, event).catch((error: unknown) => console.error(error));
  }
}
