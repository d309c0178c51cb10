import { Then } from "behat-api-jest";

Then("the order holds {int} article(s) in all", ({ response }, expected) => {
  const total = response.as("Order").order_lines.reduce((sum, { quantity }) => sum + quantity, 0);
  expect(total).toBe(expected);
});
