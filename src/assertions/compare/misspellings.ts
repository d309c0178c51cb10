import { byLikeness, clip, quote } from "../../text/words";
import { RE_TAG, STRICT_FUNCTIONS, type MatcherFunctions } from "./matcher-functions";

/** What imbo's two versions call the same thing. */
const TWINS = [
  [RE_TAG, "regExp"],
  ["length", "arrayLength"],
  ["atLeast", "arrayMinLength"],
  ["atMost", "arrayMaxLength"],
];

const TYPE_PATTERN =
  /^@(string|integer|number|double|boolean|null|array|uuid|ulid|date|datetime|wildcard|\*|\.\.\.)@/;

const isBuiltIn = (name: string): boolean => STRICT_FUNCTIONS.has(name) || name === "jwt";

/** The name and argument of a string that has the look of a matcher function. */
function lookOf(text: string, functions: MatcherFunctions): [string, string] | undefined {
  const tagged = /^\s*<re>(.*?)(?:<\/?re>\s*)?$/is.exec(text);
  if (tagged) return [RE_TAG, tagged[1] as string];
  const [, name = "", argument = ""] = /^\s*@(\w+)\s*\((.*?)(?:\)\s*)?$/s.exec(text) ?? [];
  // With a space or an open bracket it may be prose, such as "@ada (admin)".
  const isLook = text === `@${name}(${argument})` || functions.has(name) || isBuiltIn(name);
  return name && isLook ? [name, argument] : undefined;
}

function adviceFor(
  text: string,
  name: string,
  argument: string,
  functions: MatcherFunctions,
): string {
  const twin = TWINS.find((names) => names.includes(name))?.find((each) => functions.has(each));
  if (!twin && !functions.has(name) && isBuiltIn(name))
    return `@${name} works in "the response body contains JSON:".`;
  const meant = twin ?? byLikeness(name, functions.keys())[0];
  const written = meant === RE_TAG ? `<re>${argument}</re>` : `@${meant}(${argument})`;
  return written === text ? `@${name} takes a whole number.` : `Did you mean ${clip(written)}?`;
}

/** What is wrong with a string that is none of the functions, if it looks like a matcher. */
export function misspelling(text: string, functions: MatcherFunctions): string | undefined {
  if (TYPE_PATTERN.test(text))
    return `${quote(text)} is no matcher here. Such patterns work in "the JSON should match:".`;
  const look = lookOf(text, functions);
  return look && `${quote(text)} is no matcher here. ${adviceFor(text, ...look, functions)}`;
}
