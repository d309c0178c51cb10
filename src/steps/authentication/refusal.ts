import { statusLine } from "../../assertions/status";
import type { Identity } from "../../context/authentication";
import type { Latest, ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { Cookies } from "../../http/cookies";
import { HeaderList } from "../../http/headers";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { withoutUserInfo } from "../../http/user-info";
import { keyHeaders } from "../../logins/keys";
import type { Session } from "../../logins/sessions";
import { unusedToken } from "../../logins/unused-token";
import { quote } from "../../text/words";
import { stepsFor } from "../define";
import { repeat, repeatableRequest, verifyRefused } from "./repeat";
import { identityOf } from "./users";

const { Then } = stepsFor("authentication");

const REFUSALS = [401, 403, 404];

async function repeatAs(
  state: ScenarioState,
  { request, sending }: Latest,
  { headers, session }: Identity,
): Promise<HttpResponse> {
  const cookies = new Cookies(() => state.suite.services.api?.baseUri);
  for (const response of session?.responses ?? []) cookies.keepFrom(response);
  const asThatUser = (outgoing: HttpRequest): HttpRequest =>
    cookies.addTo({
      ...outgoing,
      url: withoutUserInfo(outgoing.url),
      headers: state.withoutCredentials(outgoing.headers).overriddenBy(headers),
    });
  const privateHeaders = keyHeaders(headers);
  const response = await repeat(
    state,
    { request, sending: { ...sending, privateHeaders } },
    asThatUser,
  );
  if (response.status === 401 && session) session.renewAt = 0;
  return response;
}

/** Why the API may have taken the user for nobody, if there is a sign of that. */
function whyAnonymous(
  headers: HeaderList,
  session: Session,
  { status, request }: HttpResponse,
): string | undefined {
  const login = session.responses.at(-1);
  const isBare = session.headers.lines.length === 0 && !request.headers.has("cookie");
  if (status !== 401 && !isBare) return undefined;
  const unused = login && unusedToken(login, request);
  if (unused)
    return `the response to the login has a token in ${unused}, and the request did not carry it. The options "login.tokenNode" and "login.tokenHeader" say where the token is.`;
  // The user's own headers may be a credential, but a 401 says that they are not.
  if (isBare && (status === 401 || headers.lines.length === 0))
    return "none of the cookies that the login has set applies to this URL.";
  return undefined;
}

async function verifyRefusedFor(call: StepCall, name: string): Promise<void> {
  const { state } = call;
  const latest = repeatableRequest(state);
  const attempt = async () => {
    const user = await identityOf(call, name);
    return { user, response: await repeatAs(state, latest, user) };
  };
  let { user, response } = await attempt();
  if (response.status === 401 && user.session?.isReused) ({ user, response } = await attempt());
  verifyRefused(response, `for ${quote(name)}`, REFUSALS);

  const why = user.emptyCredential
    ? `${user.emptyCredential} is empty.`
    : user.session && whyAnonymous(user.headers, user.session, response);
  if (why)
    throw new Failure(
      `The request as ${quote(name)} got ${statusLine(response)}, but that proves nothing, since the user was not logged in: ${why}`,
    );
  if (response.status !== 401) return;
  state.suite.warnOnce(
    "refused with 401",
    `"the same request should be refused for ${quote(name)}" passed on a 401, which an API also gives to a user whom it does not know. ` +
      "So this proves little. Check elsewhere that the user's credentials work; a known user who may not see something usually gets 403 or 404.",
  );
}

Then(
  "the same request should be refused for :name",
  {
    origin: "behat-api-jest",
    description:
      "Repeats the latest request, a GET or HEAD that succeeded, with only that user's credentials. It needs 401, 403 or 404, and fails if the user turns out to be anonymous. The scenario's user and latest response stay.",
    recommended: true,
    keywords: ["forbidden", "permission", "authorization", "access", "security", "owner"],
    example: 'the same request should be refused for "grace"',
  },
  verifyRefusedFor,
);

Then(
  "the same request should be refused without authentication",
  {
    origin: "behat-api-jest",
    description:
      "Repeats the latest request, a GET or HEAD that succeeded, with no credentials. It needs 401, 403 or 404.",
    recommended: true,
    keywords: ["anonymous", "unauthorized", "access", "security"],
    example: "the same request should be refused without authentication",
  },
  async ({ state }) => {
    const response = await repeatAs(state, repeatableRequest(state), { headers: new HeaderList() });
    verifyRefused(response, "without authentication", REFUSALS);
  },
);
