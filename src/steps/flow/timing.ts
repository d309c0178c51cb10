import { setTimeout as pause } from "node:timers/promises";
import { claim } from "../../assertions/verdict";
import { addCleanup } from "../../context/cleanups";
import { regExpPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { stepsFor } from "../define";
import { amountOfTime, secondsIn } from "./duration";
import { pollFor, waitFor } from "./polling";

const { Check, Given, Then } = stepsFor("flow");

Check(
  "the response time should be below :ms ms",
  {
    origin: "behat-api-jest",
    description: "The time from sending to the last byte is below that.",
    keywords: ["fast", "slow", "duration", "performance"],
    example: "the response time should be below 500 ms",
  },
  ({ response: { durationMs } }, ms) =>
    claim(durationMs < amountOfTime(ms), () => [
      "the response time",
      `be below ${ms} ms`,
      `it was ${durationMs.toFixed(1)} ms`,
    ]),
);

Then(
  regExpPattern(
    /^within ["']?(?<seconds>(?<=")[^"]*|(?<=')[^']*|-?[\w.]+)["']? seconds?, (?<sentence>.+)$/i,
    "within :seconds second(s), <assertion>",
  ),
  {
    origin: "behat-api-jest",
    description:
      "While the assertion fails, repeats the latest request, which must be a GET or a HEAD, with a growing pause. For a mock it only waits.",
    recommended: true,
    keywords: ["wait", "poll", "retry", "eventually", "until", "async"],
    example: 'within 5 seconds, the JSON node "state" should be equal to "done"',
    wraps: true,
  },
  async ({ state, inner }, seconds) => {
    if (!inner.isAssertion)
      throw new Failure(
        '"within" takes an assertion, and this sentence prepares or sends a request.',
      );
    const time = amountOfTime(seconds);
    const start = await inner.prepare((check, waits) =>
      (waits ? waitFor : pollFor)(state, time, check),
    );
    await start();
  },
);

Given(
  "I wait :seconds second(s)",
  {
    origin: "behat-api-jest",
    description:
      "Pauses the scenario. `within` is quicker and surer where something can be checked.",
    keywords: ["sleep", "pause", "delay"],
    example: "I wait 0.5 seconds",
  },
  (_call, seconds) => pause(secondsIn(seconds) * 1000),
);

Given(
  regExpPattern(/^afterwards,? (?<sentence>.+)$/i, "afterwards <sentence>"),
  {
    origin: "behat-api-jest",
    description:
      "Runs the step when the scenario ends, passed or failed, latest first, with the variables as they are now.",
    recommended: true,
    keywords: ["clean up", "cleanup", "teardown", "delete", "finally"],
    example: 'afterwards I send a DELETE request to "/orders/{{ order.id }}"',
    wraps: true,
  },
  async ({ state, inner }) => addCleanup(state, state.variables.preserving(await inner.prepare())),
);
