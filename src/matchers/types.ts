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
  toHaveStatus(codeOrGroup: number | StatusGroup): Result;
  /** `expected` is the exact string, a RegExp or an asymmetric matcher. */
  toHaveHeader(name: string, expected?: string | number | object): Result;
  /**
   * A deep, strictly typed subset. List items may come in any order. It takes matcher functions and
   * asymmetric matchers.
   */
  toContainJson(subset: object | string): Result;
  /**
   * `path` is a node path such as `items[0].id`, or a JSONPath. With `expected`, the node must
   * equal it whole.
   */
  toHaveJsonNode(path: string, expected?: unknown): Result;
  /** A schema, or the path of its file below `filesPath`. */
  toMatchJsonSchema(schemaOrFile: object | boolean | string): Result;
  /** Without a file, the `openapi` option's document. */
  toMatchOpenApi(file?: string): Result;
  /** Passes if any of the keys is there, at any depth. It is meant for `.not`. */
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
