import jwt from "jsonwebtoken";
import { HttpError } from "../errors";

export class Tokens {
  constructor(private readonly secret: string) {}

  issue(userId: string): string {
    return jwt.sign({}, this.secret, { subject: userId, expiresIn: "1h", algorithm: "HS256" });
  }

  /** The user that an Authorization header stands for. */
  userIdOf(authorization = ""): string {
    try {
      const token = /^Bearer (.+)$/.exec(authorization)?.[1] ?? "";
      return String(jwt.verify(token, this.secret, { algorithms: ["HS256"] }).sub);
    } catch {
      throw new HttpError(401, "Log in, and send the token as a Bearer token.");
    }
  }
}
