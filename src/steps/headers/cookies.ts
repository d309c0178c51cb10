import { textIs, type Subject } from "../../assertions/text";
import { claim, verify, type Verdict } from "../../assertions/verdict";
import type { ScenarioState } from "../../context/scenario-state";
import type { LiveCookie } from "../../http/cookies";
import { listSome, quote } from "../../text/words";
import { SHOULD_NOT, stepsFor } from "../define";

const { Check, CheckAndOpposite, Given } = stepsFor("headers");

const nameOf = (name: string): string => `the cookie ${quote(name)}`;

function liveCookies(state: ScenarioState): LiveCookie[] {
  // Before any exchange, no cookie could exist.
  if (!state.traffic.latest && !state.authentication.hasSession) state.requireLatest();
  return state.authentication.cookieLog.live();
}

function cookieExists(cookies: LiveCookie[], name: string): Verdict {
  const names = cookies.map((cookie) => cookie.name);
  const missing = (): string =>
    names.length > 0
      ? `it is missing (has: ${listSome(names)})`
      : "no response has set a cookie that is still good";
  return claim(names.includes(name), () => [
    nameOf(name),
    "exist",
    names.includes(name) ? "it does" : missing(),
  ]);
}

/** Of several with one name, the latest. */
function existingCookie(state: ScenarioState, name: string): Subject {
  const cookies = liveCookies(state);
  verify(cookieExists(cookies, name));
  return {
    name: nameOf(name),
    text: cookies.findLast((cookie) => cookie.name === name)?.value ?? "",
  };
}

CheckAndOpposite(
  "the cookie :name should exist",
  SHOULD_NOT,
  {
    origin: "behat-api-jest",
    description: "A response of this scenario has set the cookie, and it has not expired.",
    keywords: ["session"],
    example: 'the cookie "session" should exist',
  },
  ({ state }, name) => cookieExists(liveCookies(state), name),
);

Check(
  "the cookie :name should be equal to :value",
  {
    origin: "behat-api-jest",
    secrets: ["value"],
    description: "The cookie exists, and its value, as the server wrote it, is exactly that.",
    example: 'the cookie "lang" should be equal to "nb"',
  },
  ({ state }, name, value) => textIs(existingCookie(state, name), value),
);

Given(
  "I remember the cookie :name as :variable",
  {
    origin: "behat-api-jest",
    description: "Keeps the cookie's value as a string variable.",
    keywords: ["save", "capture", "store", "csrf"],
    example: 'I remember the cookie "XSRF-TOKEN" as "csrf"',
    template: true,
  },
  ({ state }, name, variable) =>
    state.variables.set(variable, { json: existingCookie(state, name).text, form: "text" }),
);
