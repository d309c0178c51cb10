import { grace, waitForOneMore } from "../../arrivals/waiting";
import { wholeNumber } from "../../assertions/length";
import type { Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { stepsFor, withRows } from "../../steps/define";
import { lazy } from "../../util/memoize";
import { requireDatabase } from "./access";
import type { TestData } from "./test-data";

const actions = lazy(() => require("./actions") as typeof import("./actions"));

const { Given, Check } = stepsFor({ heading: "The database" });
const common = { origin: "behat-api-jest", needs: "database" } as const;
const checking = { ...common, waits: true } as const;
const WORDS = ["database", "db", "sql", "mongo", "rows"];

const withData = <Result>(
  { state }: StepCall,
  work: (data: TestData) => Promise<Result>,
): Promise<Result> => requireDatabase(state.suite).withData(work);

Given(
  "there are :table with the following details:",
  {
    ...common,
    table: "columns",
    description:
      "Inserts the rows in order, all or none. `@as` names a row, and required columns that are left out are made up.",
    recommended: true,
    keywords: [...WORDS, "fixture", "seed", "insert", "factory"],
    example: withRows(
      "there are users with the following details:",
      ["@as", "email"],
      ["ada", "ada@example.test"],
    ),
  },
  (call, table) => withData(call, (data) => actions().insertRows(data, call, table)),
);

Given(
  "the fixtures in :file are loaded",
  {
    ...common,
    description:
      "Inserts a YAML or JSON map of tables to lists of rows, in an order that foreign keys allow, or runs a `.sql` file.",
    keywords: [...WORDS, "seed", "insert", "yaml"],
    example: 'the fixtures in "fixtures/library.yaml" are loaded',
  },
  (call, file) => withData(call, (data) => actions().loadFile(data, call, file)),
);

Check(
  "the :table table should contain:",
  {
    ...checking,
    table: "columns",
    description:
      "Each row has a stored row of its own, in any order. Only the named columns count.",
    recommended: true,
    keywords: [...WORDS, "stored", "saved", "collection"],
    example: withRows(
      'the "users" table should contain:',
      ["email", "id"],
      ["ada@example.test", "@gt(0)"],
    ),
  },
  (call, table) => withData(call, (data) => actions().contains(data, call, table)),
);

Check(
  "the :table table should contain exactly:",
  {
    ...checking,
    table: "columns",
    description: "Each row has a stored row of its own, in any order, and there is no other.",
    keywords: [...WORDS, "only", "collection"],
    example: withRows('the "countries" table should contain exactly:', ["code"], ["FR"], ["NO"]),
  },
  (call, table) =>
    withData(call, (data) => actions().contains(data, call, table, { exactly: true })),
);

Check(
  "the :table table should not contain:",
  {
    ...checking,
    table: "columns",
    description: "No stored row is like any of these. It waits 50 ms for a late write.",
    keywords: [...WORDS, "deleted", "collection"],
    example: withRows('the "users" table should not contain:', ["email"], ["eve@example.test"]),
  },
  (call, table) =>
    withData(call, async (data) => {
      await grace();
      return actions().lacks(data, call, table);
    }),
);

Check(
  "the :table table should have :count row(s)",
  {
    ...checking,
    description: "Exactly that many, with its seeds.",
    keywords: [...WORDS, "empty", "collection"],
    example: 'the "loans" table should have 2 rows',
  },
  (call, table, count) =>
    withData(call, (data) => actions().hasRows(data, table, wholeNumber(count))),
);

function isUnchanged(call: StepCall, table?: string): Promise<Verdict> {
  return withData(call, async (data) => {
    const mark = await requireDatabase(data.suite).markBefore(call.state.latest?.request);
    await waitForOneMore(0, call.state.deadline);
    return actions().isUnchanged(data, mark, table);
  });
}

Check(
  "the request should not have changed the database",
  {
    ...checking,
    description:
      "No row differs from just before the latest request. It waits 50 ms for a late write, or all the time of a `within`.",
    keywords: [...WORDS, "unchanged", "side effect", "rollback"],
    example: "the request should not have changed the database",
  },
  (call) => isUnchanged(call),
);

Check(
  "the request should not have changed the :table table",
  {
    ...checking,
    description: "The same for one table.",
    keywords: [...WORDS, "unchanged", "side effect", "collection"],
    example: 'the request should not have changed the "loans" table',
  },
  isUnchanged,
);
