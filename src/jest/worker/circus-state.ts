import type { Circus } from "@jest/types";

export function testsIn({ children }: Circus.DescribeBlock): Circus.TestEntry[] {
  return children.flatMap((child) => (child.type === "test" ? child : testsIn(child)));
}

/** Rejections that Jest 30 has yet to count among the file's errors. Jest 29 has none. */
export function pendingRejections(state: Circus.State): Map<Promise<unknown>, Circus.Exception> {
  return (state as Partial<Circus.State>).unhandledRejectionErrorByPromise ?? new Map();
}

export function hasErrors(state: Circus.State): boolean {
  if (state.unhandledErrors.length > 0 || pendingRejections(state).size > 0) return true;
  return testsIn(state.rootDescribeBlock).some(
    ({ errors, status }) => status === "done" && errors.length > 0,
  );
}
