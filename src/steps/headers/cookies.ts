import { textIs } from "../../assertions/text";
import { claim, describeNearMiss, verify, type Verdict } from "../../assertions/verdict";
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
  const verdict = claim(names.includes(name), () => [
    nameOf(name),
    "exist",
    names.includes(name) ? "it does" : missing(),
  ]);
  return verdict.holds
    ? verdict
    : { ...verdict, nearMiss: () => describeNearMiss("cookie", name, names) };
}

/** Of several with one name, the latest. */
function existingCookie(state: ScenarioState, name: string): LiveCookie {
  const cookies = liveCookies(state);
  verify(cookieExists(cookies, name));
  return cookies.findLast((cookie) => cookie.name === name) as LiveCookie;
}

/** An attribute's name and value, in lower case wherever a browser ignores the case. */
function readAttribute(attribute: string): [name: string, value?: string] {
  const [name = "", value] = attribute.split(/=(.*)/s).map((part) => part.trim());
  return [name.toLowerCase(), /^path$/i.test(name) ? value : value?.toLowerCase()];
}

/** Of an attribute that is given twice, a browser takes the last. */
function hasAttribute({ name, attributes }: LiveCookie, wanted: string): Verdict {
  const [key, value] = readAttribute(wanted);
  const found = attributes.map(readAttribute).findLast(([other]) => other === key);
  return claim(found !== undefined && (value === undefined || value === found[1]), () => [
    nameOf(name),
    `have the attribute ${quote(wanted)}`,
    `it has ${attributes.join("; ") || "none"}`,
  ]);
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
  ({ state }, name, value) =>
    textIs({ name: nameOf(name), text: existingCookie(state, name).value }, value),
);

Check(
  "the cookie :name should have the attribute :attribute",
  {
    origin: "behat-api-jest",
    description:
      "That one cookie has the attribute, such as `HttpOnly`, `Max-Age` or `SameSite=Lax`.",
    keywords: ["session", "secure", "httponly", "samesite"],
    example: 'the cookie "session" should have the attribute "HttpOnly"',
  },
  ({ state }, name, attribute) => hasAttribute(existingCookie(state, name), attribute),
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
    state.variables.set(variable, { json: existingCookie(state, name).value, form: "text" }),
);
