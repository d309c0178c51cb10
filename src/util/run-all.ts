/** Runs each task in turn, whether or not an earlier one fails, and then throws the first error. */
export async function runAll(tasks: (() => unknown)[]): Promise<void> {
  const errors: unknown[] = [];
  for (const task of tasks) {
    try {
      await task();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
