import type { ScenarioState } from "../../context/scenario-state";
import { Failure } from "../../errors/failure";
import { stepsFor } from "../../steps/define";
import { modifyDate } from "../../templates/date-change";
import { readDate } from "../../templates/dates";
import type { Clock } from "./clock";

const { Given } = stepsFor({ heading: "The clock" });

function clockOf({ suite: { services, settings } }: ScenarioState): Clock {
  if (!services.api?.start)
    throw new Failure(
      'The time can be set only for an API that runs inside Jest, by the "app" option. This API is another process, with a clock of its own.',
    );
  if (settings.concurrency > 1)
    throw new Failure(
      'The time cannot be set with a "concurrency" above 1: scenarios that run at once share one clock.',
    );
  return services.get<Clock>("clock") as Clock;
}

function instantOf(date: string): number {
  if (!/^(?:19|2\d)\d\d(?:\d{4})?$/.test(date)) return readDate(date).toMillis();
  throw new Failure(
    `"${date}" would be read as seconds since 1970. Write a date with hyphens, as in "2031-04-09".`,
  );
}

Given(
  "the time is :date",
  {
    origin: "behat-api-jest",
    needs: "app",
    description:
      "`Date` stands still at that instant until the scenario ends, for the `app` too. Without an offset it is in UTC.",
    keywords: ["clock", "now", "freeze", "today", "fake"],
    example: 'the time is "2031-04-09T10:00:00Z"',
  },
  ({ state }, date) => clockOf(state).set(instantOf(date)),
);

Given(
  "the time moves by :change",
  {
    origin: "behat-api-jest",
    needs: "app",
    description: "Changes the time as `date_modify` does. It then stands still.",
    keywords: ["clock", "advance", "travel", "later", "expire"],
    example: 'the time moves by "+2 hours"',
  },
  ({ state }, change) => clockOf(state).set(modifyDate(readDate("now"), change).toMillis()),
);
