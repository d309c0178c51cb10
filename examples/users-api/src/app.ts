import express, { type Express, type Request } from "express";
import type { Database } from "node-sqlite3-wasm";
import { loginController } from "./auth/login-controller";
import { resetController } from "./auth/reset-controller";
import { ResetLinks } from "./auth/reset-links";
import { Tokens } from "./auth/tokens";
import { answerWithError, HttpError } from "./errors";
import { Mailer, type MailUrls } from "./mailer";
import { OrderRepository } from "./orders/order-repository";
import { ordersController } from "./orders/orders-controller";
import { Payments, type PaymentUrls } from "./orders/payments";
import { profileController } from "./users/profile-controller";
import { RestrictedUserRepository } from "./users/restricted-user-repository";
import { SqliteUserRepository } from "./users/sqlite-user-repository";
import { UserHandler } from "./users/user-handler";
import { UserVoter } from "./users/user-voter";
import { usersController } from "./users/users-controller";

interface AppOptions extends MailUrls, PaymentUrls {
  database: Database;
  jwtSecret: string;
}

export function createApp({ database, jwtSecret, ...urls }: AppOptions): Express {
  const users = new SqliteUserRepository(database);
  const tokens = new Tokens(jwtSecret);

  // Each request gets a handler that can reach only what its caller may see.
  const handlerFor = (request: Request): UserHandler =>
    new UserHandler(
      new RestrictedUserRepository(
        users,
        new UserVoter(),
        tokens.userIdOf(request.get("Authorization")),
      ),
    );

  const app = express().disable("x-powered-by").use(express.json());
  app.use("/login", loginController(users, tokens));
  app.use("/password-resets", resetController(users, new ResetLinks(database), new Mailer(urls)));
  app.use("/users", usersController(handlerFor));
  app.use("/profile", profileController(handlerFor));
  app.use("/v1/order", ordersController(new OrderRepository(database), new Payments(urls)));
  app.use(() => {
    throw new HttpError(404, "There is nothing here.");
  });
  return app.use(answerWithError);
}
