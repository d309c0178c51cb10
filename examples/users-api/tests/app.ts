import type { AppContext } from "behat-api-jest";
import { createApp } from "../src/app";
import { openDatabase } from "../src/database";

// Each worker has a database file of its own, so feature files run side by side.
export default ({ mocks }: AppContext) =>
  createApp({
    database: openDatabase(process.env.DATABASE_FILE),
    jwtSecret: "a-secret-that-only-the-tests-use",
    smtpUrl: `${process.env.SMTP_URL}`,
    publicUrl: "https://users.example.test",
    paymentsUrl: `${mocks.payments}`,
    webhookUrl: `${mocks.warehouse}/events`,
  });
