// One test of jest-circus. Jest shows its entry to an environment, and does not support changing
// it.
//
// Upstream: packages/jest-types/src/Circus.ts, jest-circus/src/{eventHandler,utils}.ts and
// formatNodeAssertErrors.ts. Read in 29.7.0, 30.0.0, 30.4.2 and 30.5.2.
import type { Circus } from "@jest/types";
import { memoize } from "../../util/memoize";

/** An error as Jest keeps it for a test or a file. */
export interface NotedError {
  thrown: unknown;
  /** Jest notes a timeout as a string, and a failure of node:assert as a message alone. */
  isBareMessage: boolean;
  /** The stack of the place where its hook or test was defined. */
  definedAt?: string;
}

export type Reword = (error: NotedError) => Error;

export function readError(noted: unknown): NotedError {
  const [thrown, origin] = (Array.isArray(noted) ? noted : [noted]) as [unknown, Error?];
  const isBare = typeof thrown === "string" || Object.keys(Object(thrown)).join() === "message";
  return { thrown, isBareMessage: isBare && !(thrown as Error).stack, definedAt: origin?.stack };
}

const tests = new WeakMap<Circus.TestEntry, JestTest>();

export class JestTest {
  private constructor(readonly circusEntry: Circus.TestEntry) {}

  static of(entry: Circus.TestEntry): JestTest {
    return memoize(tests, entry, () => new JestTest(entry));
  }

  static allIn({ children }: Circus.DescribeBlock): JestTest[] {
    return children.flatMap((child) =>
      child.type === "test" ? JestTest.of(child) : JestTest.allIn(child),
    );
  }

  /** The function that it was defined with. */
  get body(): unknown {
    return this.circusEntry.fn;
  }

  get attempts(): number {
    return this.circusEntry.invocations;
  }

  get isConcurrent(): boolean {
    return this.circusEntry.concurrent;
  }

  get errors(): NotedError[] {
    return this.circusEntry.errors.map(readError);
  }

  /** Jest does not count the errors of a skipped test. */
  get isSkipped(): boolean {
    return this.circusEntry.status !== "done";
  }

  set isSkipped(isSkipped: boolean) {
    this.circusEntry.status = isSkipped ? "skip" : "done";
  }

  get hasFailed(): boolean {
    return !this.isSkipped && this.circusEntry.errors.length > 0;
  }

  /** Jest runs no further `beforeEach` hook of a test that has an error, nor the test itself. */
  fail(error: unknown): void {
    this.circusEntry.errors.push(error);
  }

  rewordErrors(reword: Reword): Error[] {
    const errors = this.errors.map(reword);
    this.circusEntry.errors = [...errors];
    return errors;
  }

  /** Jest reads a test's place from the stack of its definition. */
  placeAt(file: string, line: number, column: number): void {
    this.circusEntry.asyncError.stack = `Error\n    at ${file}:${line}:${column}`;
  }
}
