import { createHash, randomBytes } from "node:crypto";
import type { Database } from "node-sqlite3-wasm";

export const LIFETIME_MINUTES = 30;

const digest = (code: string): string => createHash("sha256").update(code).digest("hex");

/** The codes in password-reset links. A user has at most one, and only its digest is stored. */
export class ResetLinks {
  constructor(private readonly database: Database) {}

  issue(userId: string): string {
    const code = randomBytes(32).toString("base64url");
    this.database.run("REPLACE INTO password_resets VALUES (?, ?, ?)", [
      userId,
      digest(code),
      Date.now() + LIFETIME_MINUTES * 60_000,
    ]);
    return code;
  }

  /** Undefined if the code is unknown, used or expired. */
  userIdOf(code: string): string | undefined {
    const row = this.database.get(
      "SELECT user_id FROM password_resets WHERE digest = ? AND expires_at > ?",
      [digest(code), Date.now()],
    );
    return row?.user_id as string | undefined;
  }

  revoke(userId: string): void {
    this.database.run("DELETE FROM password_resets WHERE user_id = ?", [userId]);
  }
}
