import { feature, run } from "../support/run";

// Timers fire in their order, however busy the machine is.
test("I wait outlasts a shorter timer, and not a longer one", async () => {
  const fired: number[] = [];
  const timers: NodeJS.Timeout[] = [];
  const source = feature({ S: "Given timers start\nAnd I wait 0.1 seconds\nThen timers stop" });
  await run(
    source,
    {},
    {
      steps: ({ Given }) => {
        Given("timers start", () => {
          for (const ms of [90, 60_000]) timers.push(setTimeout(() => fired.push(ms), ms));
        });
        Given("timers stop", () => timers.forEach(clearTimeout));
      },
    },
  );
  expect(fired).toEqual([90]);
});
