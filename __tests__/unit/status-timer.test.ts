import { withoutWaitForRedraw } from "../../src/jest/internals/status-timer";

test("events that overlap leave setTimeout as it was", async () => {
  const real = globalThis.setTimeout;
  const late = () => new Promise<void>((resolve) => setImmediate(resolve));
  await Promise.all([withoutWaitForRedraw(() => {}), withoutWaitForRedraw(late)]);
  expect(globalThis.setTimeout).toBe(real);
});
