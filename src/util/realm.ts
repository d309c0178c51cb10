import { Failure } from "../errors/failure";
import { useClockOf } from "./clock";

/** The constructors of the JavaScript realm that the user's code runs in. */
type Realm = Pick<typeof globalThis, "Object" | "Array" | "Error" | "Promise">;

let realm: Realm = globalThis;

/**
 * The engine runs outside Jest's sandbox. Values handed to the user are built from the sandbox's
 * constructors, or `toStrictEqual` and `instanceof` would refuse them. A process runs one test file
 * at a time.
 */
export function useRealm(sandbox: typeof globalThis): void {
  const { Object: UserObject, Array, Error, Promise } = sandbox;
  useClockOf(sandbox);
  realm = { Object: UserObject, Array, Error, Promise };
  Object.setPrototypeOf(Failure.prototype, Error.prototype);
}

export function userArray<T>(items: Iterable<T>): T[] {
  return realm.Array.from(items);
}

/** `fromEntries` defines each key, so `__proto__` is plain data. */
export function userObject<T>(entries: Iterable<readonly [string, T]>): Record<string, T> {
  return realm.Object.fromEntries(entries);
}

export function userPromise<T>(promise: Promise<T>): Promise<T> {
  return realm.Promise.resolve(promise);
}

/** The same members, on an object of the user's realm. */
export function toSandbox<Members extends object>(members: Members): Members {
  return Object.setPrototypeOf(members, realm.Object.prototype) as Members;
}

/** A promise of any realm or library. */
export const isThenable = (value: unknown): boolean =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
