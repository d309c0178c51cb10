import { randomBytes } from "node:crypto";
import { createApp } from "./app";
import { openDatabase } from "./database";

const port = Number(process.env.PORT ?? 8080);
const app = createApp({
  database: openDatabase(process.env.DATABASE_FILE),
  jwtSecret: process.env.JWT_SECRET ?? randomBytes(32).toString("hex"),
  smtpUrl: process.env.SMTP_URL ?? "smtp://127.0.0.1:1025",
  publicUrl: process.env.PUBLIC_URL ?? `http://127.0.0.1:${port}`,
  paymentsUrl: process.env.PAYMENTS_URL ?? "http://localhost:8081",
  webhookUrl: `${process.env.WAREHOUSE_URL ?? "http://localhost:8082"}/events`,
});

app.listen(port, "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${port}`);
});
