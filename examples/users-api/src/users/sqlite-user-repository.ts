import type { Database } from "node-sqlite3-wasm";
import type { Credentials } from "../auth/passwords";
import { HttpError } from "../errors";
import type { Account, User, UserRepository } from "./user";

type UserRow = Record<"id" | "username" | "email" | "password_hash" | "salt", string>;

export class SqliteUserRepository implements UserRepository {
  constructor(private readonly database: Database) {}

  find(id: string): User | undefined {
    return this.toUser(
      this.database.get("SELECT * FROM users WHERE id = ?", [id]) as UserRow | null,
    );
  }

  findByUsername(username: string): User | undefined {
    return this.toUser(
      this.database.get("SELECT * FROM users WHERE username = ?", [username]) as UserRow | null,
    );
  }

  save({ id, username, email }: User): void {
    const { changes } = this.database.run(
      "UPDATE OR IGNORE users SET username = ?, email = ? WHERE id = ?",
      [username, email, id],
    );
    if (changes === 0) throw new HttpError(400, "That username is taken.");
  }

  saveCredentials(id: string, { hash, salt }: Credentials): void {
    this.database.run("UPDATE users SET password_hash = ?, salt = ? WHERE id = ?", [
      hash,
      salt,
      id,
    ]);
  }

  private toUser(row: UserRow | null): User | undefined {
    if (!row) return undefined;
    const { id, username, email, password_hash: hash, salt } = row;
    const accounts = this.database.all(
      "SELECT id, name FROM accounts JOIN memberships ON account_id = id WHERE user_id = ? ORDER BY id",
      [id],
    );
    return {
      id,
      username,
      email,
      credentials: { hash, salt },
      accounts: accounts as Record<keyof Account, string>[],
    };
  }
}
