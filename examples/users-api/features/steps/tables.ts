import { defineTable, Given } from "behat-api-jest";
import { hashPassword } from "../../src/auth/passwords";

// A feature gives a password, and the table holds its hash.
defineTable("Users", async ({ uid, id = uid, password = "secret", ...user }) => {
  const { hash, salt } = await hashPassword(password);
  return { ...user, id, password_hash: hash, salt };
});

// The column "users" fills a second table, so this replaces the built-in step for accounts.
Given("there are Accounts with the following details:", async ({ database, table }) => {
  for (const { uid, id = uid, name, users = "" } of table.hashes()) {
    const userIds = users.match(/[^,\s]+/g) ?? [];
    await database.insert("accounts", [{ id, name }]);
    await database.insert(
      "memberships",
      userIds.map((userId) => ({ account_id: id, user_id: userId })),
    );
  }
});
