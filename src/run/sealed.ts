// Files that may hold secrets. They are encrypted, with a key that only the run's processes have,
// so a run that is killed leaves nothing readable behind.
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import fs from "node:fs";

const KEY_VARIABLE = "BEHAT_API_JEST_KEY";
const CIPHER = "aes-256-ctr";
const IV_BYTES = 16;

/** The main process makes it on its first write, and the workers inherit it. */
const key = (): Buffer =>
  Buffer.from((process.env[KEY_VARIABLE] ??= randomBytes(32).toString("hex")), "hex");

export function writeSealed(file: string, value: unknown): void {
  const iv = randomBytes(IV_BYTES);
  const sealed = createCipheriv(CIPHER, key(), iv).update(JSON.stringify(value));
  fs.writeFileSync(file, Buffer.concat([iv, sealed]));
}

export function readSealed<Value>(file: string): Value {
  const bytes = fs.readFileSync(file);
  const decipher = createDecipheriv(CIPHER, key(), bytes.subarray(0, IV_BYTES));
  return JSON.parse(decipher.update(bytes.subarray(IV_BYTES)).toString()) as Value;
}
