// Compiled, never run.
import { expect as imported } from "@jest/globals";
import "behat-api-jest/matchers";
import { expect as standalone } from "expect";

expect({}).toHaveStatus("client error");
expect({}).not.toExposeKeys(["salt"]);
expect([]).toEqual([
  expect.toContainJson({ a: expect.any(Number) }),
  expect.not.toContainJson({ b: 1 }),
]);
// @ts-expect-error there is no such group
expect({}).toHaveStatus("fine");

imported({}).toHaveHeader("ETag", /v\d/);
imported([{}]).toEqual([imported.toContainJson({ a: 1 })]);
await imported(Promise.resolve({})).resolves.toMatchOpenApi();
// @ts-expect-error the keys are a list
imported({}).toExposeKeys("salt");

standalone({}).toHaveJsonNode("a.b", 1);
