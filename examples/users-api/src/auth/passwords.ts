import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";

export interface Credentials {
  hash: string;
  salt: string;
}

const derive = promisify<string, string, number, Buffer>(scrypt);

export async function hashPassword(
  password: string,
  salt = randomBytes(16).toString("hex"),
): Promise<Credentials> {
  return { hash: (await derive(password, salt, 32)).toString("hex"), salt };
}

/** Without credentials it does the same work, so that its time does not tell whether a user exists. */
export async function isRightPassword(
  password: unknown,
  credentials: Credentials | undefined,
): Promise<boolean> {
  if (typeof password !== "string") return false;
  const { hash } = await hashPassword(password, credentials?.salt);
  return (
    credentials !== undefined && timingSafeEqual(Buffer.from(hash), Buffer.from(credentials.hash))
  );
}
