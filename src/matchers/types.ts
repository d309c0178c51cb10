import type {} from "expect";

export type StatusGroup =
  | "informational"
  | "success"
  | "redirection"
  | "client error"
  | "server error"
  | `${1 | 2 | 3 | 4 | 5}${"xx" | "XX"}`;

/**
 * They take our response, or one from axios, supertest or fetch. Those about JSON take a plain
 * value too.
 */
export interface ApiMatchers<Result> {
  /**
   * The status is that code, or is in that group.
   * @example expect(response).toHaveStatus("2xx");
   */
  toHaveStatus(codeOrGroup: number | StatusGroup): Result;
  /**
   * The header is there. `expected` is its exact value, a RegExp or an asymmetric matcher.
   * @example expect(response).toHaveHeader("Content-Type", /json/);
   */
  toHaveHeader(name: string, expected?: string | number | object): Result;
  /**
   * The JSON has this subset, at every depth and with the same types. List items may come in any
   * order. It takes matcher functions and asymmetric matchers.
   * @example expect(response).toContainJson({ id: expect.any(Number), tags: ["satire"] });
   */
  toContainJson(subset: object | string): Result;
  /**
   * The node is there, and equals `expected` whole. `path` is a node path or a JSONPath.
   * @example expect(response).toHaveJsonNode("items[0].id", 1);
   */
  toHaveJsonNode(path: string, expected?: unknown): Result;
  /**
   * The JSON satisfies a schema, or the one in that file below `filesPath`.
   * @example expect(response).toMatchJsonSchema("schemas/book.json");
   */
  toMatchJsonSchema(schemaOrFile: object | boolean | string): Result;
  /** The response keeps to the OpenAPI document in that file, or else to the `openapi` option's. */
  toMatchOpenApi(file?: string): Result;
  /**
   * Any of the keys is there, at any depth.
   * @example expect(response).not.toExposeKeys(["password", "salt"]);
   */
  toExposeKeys(keys: readonly string[]): Result;
}

export type MatcherName = keyof ApiMatchers<unknown>;

declare global {
  namespace jest {
    interface Matchers<R> extends ApiMatchers<R> {}
    interface Expect extends ApiMatchers<unknown> {}
    interface InverseAsymmetricMatchers extends ApiMatchers<unknown> {}
  }
}

declare module "expect" {
  interface Matchers<R> extends ApiMatchers<R> {}
  interface AsymmetricMatchers extends ApiMatchers<unknown> {}
}

// Jest's own copy of "expect" may be another than ours.
declare module "@jest/expect" {
  interface Matchers<R> extends ApiMatchers<R> {}
  interface AsymmetricMatchers extends ApiMatchers<unknown> {}
}
