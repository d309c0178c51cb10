import type { AppContext } from "behat-api-jest";
import { createApp } from "../src/app";
import { openDatabase } from "../src/database";

// Each sandbox gets an app with a database in memory, so feature files run side by side.
export default ({ mocks }: AppContext) =>
  createApp({
    database: openDatabase(),
    jwtSecret: "a-secret-that-only-the-tests-use",
    paymentsUrl: `${mocks.payments}`,
    webhookUrl: `${mocks.warehouse}/events`,
    withFixtures: true,
  });
