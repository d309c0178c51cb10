import { createApi, database } from "behat-api-jest";

const api = createApi();
const db = database();

test("a placed order keeps its lines", async () => {
  const customer = { name: "Ada Lovelace", address: { city: "London" } };
  const response = await api.post("/v1/order", {
    json: { customer, placed_at: new Date(), order_lines: [{ reference: "gear", quantity: 40 }] },
  });

  expect(response).toHaveStatus(201);
  expect(response).toMatchOpenApi();
  expect(response).toContainJson({ id: expect.any(String), order_lines: "@length(1)" });

  const order = response.as("Order");
  expect(response).toHaveHeader("Location", `/v1/order/${order.id}`);
  expect(await api.get(`/v1/order/${order.id}`)).toHaveJsonNode("order_lines[0].quantity", 40);
  expect(await db.rows("orders")).toMatchObject([{ id: order.id }]);
});
