import type { MatcherFunction } from "../assertions/compare/matcher-functions";
import { Failure, messageOf } from "../errors/failure";
import { toPlain } from "../json/plain";
import type { MatcherCheck } from "./types";

export function userMatcher(name: string, check: MatcherCheck): MatcherFunction {
  return (argument) => (actual) => {
    let result: unknown;
    try {
      result = check(toPlain(actual), argument);
    } catch (error) {
      return messageOf(error) || false;
    }
    if (result === undefined || typeof result === "boolean") return result ?? true;
    if (typeof result === "string" || !result) return (result as string) || false;
    // A promise or a { pass } object is truthy whatever it says.
    Promise.resolve(result).catch(() => undefined);
    throw new Failure(
      `The matcher @${name} must return true, false, a message or nothing, and cannot be async.`,
    );
  };
}
