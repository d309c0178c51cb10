// The failures that all engines share, each with what to do about it.
import { Failure, messageOf } from "../../../errors/failure";
import { listSome } from "../../../text/words";
import { PATIENCE_MS } from "./engine";
import type { DatabaseUrl } from "./types";

export const codeOf = (error: unknown): string => String((error as { code?: unknown })?.code);

/** A driver's message, without the password of any URL in it. */
export function reasonOf(error: unknown): string {
  const [first = error] = (error as { errors?: unknown[] } | undefined)?.errors ?? [];
  return messageOf(first)
    .replace(/(:\/\/[^:/\s]*):\S*@/g, "$1@")
    .replace(/\.$/, "");
}

export const asFailure = (error: unknown): Failure =>
  error instanceof Failure ? error : new Failure(`${reasonOf(error)}.`);

const WRONG_LOGIN = /^(28P01|28000|ER_ACCESS_DENIED\w+|18)$/;
const NO_ACCESS = /^(42501|ER_DBACCESS_DENIED_ERROR|13)$/;
const NO_DATABASE = /^(3D000|ER_BAD_DB_ERROR)$/;

export function connectFailure(url: DatabaseUrl, error: unknown): Failure {
  const [code, reason] = [codeOf(error), reasonOf(error)];
  let advice = "Start the server, or correct the host and port in the database's URL.";
  if (reason.includes("allowPublicKeyRetrieval"))
    advice =
      "Such options go into the database's URL, as in ?allowPublicKeyRetrieval=true for a server on this machine.";
  else if (WRONG_LOGIN.test(code) || /password/i.test(reason))
    advice = "Check the user and the password in the database's URL.";
  else if (NO_ACCESS.test(code)) advice = "Give the user access to it, or name another user.";
  else if (NO_DATABASE.test(code)) advice = "Create it, or correct its name.";
  return new Failure(`Cannot connect to ${url.shown}: ${reason}. ${advice}`);
}

export function mayNotCreate(url: DatabaseUrl, user: string, grant: string): Failure {
  return new Failure(
    `The user "${user}" may not create databases, so ${url.shown} cannot be copied. ` +
      `Have an administrator run: ${grant}\nOr use the option database.inPlace on a database for tests.`,
  );
}

/** `details` are lines about the connections that are in the way. */
export function openTransaction(details: readonly string[] = []): Failure {
  const cause = `Another connection has kept a transaction open for ${PATIENCE_MS / 1000} seconds. The API must commit or roll back each one that it begins, also after an error.`;
  return new Failure([cause, ...details.map((line) => `  ${line}`)].join("\n"));
}

export const noBaseline = (): Failure =>
  new Failure("Its baseline is gone: something has dropped or emptied the tables that keep it.");

export const stillDiffers = (tables: readonly string[]): Failure =>
  new Failure(
    `After the reset, ${listSome(tables)} still differed from the baseline. Is the API writing in the background?`,
  );

/** A digest of each table's definition, by its name. */
export type Definitions = Record<string, string>;

export function checkSameSchema(baseline: Definitions, now: Definitions): void {
  const [before, after] = [new Map(Object.entries(baseline)), new Map(Object.entries(now))];
  const changes = [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => before.get(name) !== after.get(name))
    .map((name) => {
      if (!before.has(name)) return `${name} was created`;
      return `${name} was ${after.has(name) ? "altered" : "dropped"}`;
    });
  if (changes.length > 0) throw new SchemaChanged(listSome(changes, 6, 120));
}

export class SchemaChanged extends Failure {
  constructor(readonly changes: string) {
    super(
      `Its schema has changed since the baseline: ${changes}. A reset restores only rows, so change the schema in database.setup, or while the API starts.`,
    );
  }
}
