import type { Steps } from "./steps";

const withText = (start: string): string => String.raw`/^${start} "(?<text>(?:[^"]|\\")*)"$/`;

/** Those that need no browser. */
export const MINK_STEPS: Steps = {
  visit: '/^(?:I )?(?:am on|go to) "(?<page>[^"]+)"$/',
  assertResponseStatus: "/^the response status code should be (?<code>\\d+)$/",
  assertResponseStatusIsNot: "/^the response status code should not be (?<code>\\d+)$/",
  assertResponseContains: withText("the response should contain"),
  assertResponseNotContains: withText("the response should not contain"),
  assertPageContainsText: withText("(?:I )?should see"),
  assertPageNotContainsText: withText("(?:I )?should not see"),
  printLastResponse: "print last response",
};
