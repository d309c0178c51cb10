import { claim } from "../../assertions/verdict";
import { regExpPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { quote } from "../../text/words";
import { stepsFor } from "../define";
import { poll } from "./polling";

const { Check, Given, Then } = stepsFor("flow");

function amount(written: string): number {
  if (!/^\d*\.?\d+$/.test(written))
    throw new Failure(`${quote(written)} is not an amount of time, such as 5 or 0.5.`);
  return Number(written);
}

Check(
  "the response time should be below :ms ms",
  {
    origin: "behat-api-jest",
    description: "From sending to the last byte.",
    example: "the response time should be below 500 ms",
  },
  ({ response: { durationMs } }, ms) =>
    claim(durationMs < amount(ms), () => [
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
      "While the assertion fails, repeats the latest request, which must be a GET or a HEAD, with a growing pause.",
    example: 'within 5 seconds, the JSON node "state" should be equal to "done"',
    wraps: true,
  },
  ({ state, inner }, seconds) => {
    if (!inner.isAssertion)
      throw new Failure(
        '"within" takes an assertion, and this sentence prepares or sends a request.',
      );
    return poll(state, amount(seconds), inner.prepare());
  },
);

Given(
  regExpPattern(/^afterwards,? (?<sentence>.+)$/i, "afterwards <sentence>"),
  {
    origin: "behat-api-jest",
    description:
      "Renders the sentence now and runs it when the scenario ends, passed or failed, latest first.",
    example: 'afterwards I send a DELETE request to "/orders/{{ order.id }}"',
    wraps: true,
  },
  ({ state, inner }) => state.host.cleanup(inner.prepare()),
);
