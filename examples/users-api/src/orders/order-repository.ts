import type { Database } from "node-sqlite3-wasm";
import type { Order } from "./order";

export class OrderRepository {
  constructor(private readonly database: Database) {}

  save(order: Order): void {
    this.database.run("INSERT OR REPLACE INTO orders VALUES (?, ?)", [
      order.id,
      JSON.stringify(order),
    ]);
  }

  find(id: string): Order | undefined {
    const row = this.database.get("SELECT document FROM orders WHERE id = ?", [id]);
    return row ? (JSON.parse(row.document as string) as Order) : undefined;
  }
}
