import { statusLine } from "../../assertions/status";
import { claim, verify } from "../../assertions/verdict";
import type { Identity } from "../../context/authentication";
import type { Latest, ScenarioState } from "../../context/scenario-state";
import { Failure } from "../../errors/failure";
import { Cookies } from "../../http/cookies";
import { HeaderList } from "../../http/headers";
import type { HttpRequest } from "../../http/messages";
import { withoutUserInfo } from "../../http/user-info";
import { quote } from "../../text/words";
import { stepsFor } from "../define";
import { identityOf } from "./users";

const { Then } = stepsFor("authentication");

const REFUSALS = [401, 403, 404];

/** A refusal proves nothing unless the same request has just succeeded. */
function repeatableRequest(state: ScenarioState): Latest {
  const { response } = state;
  const latest = state.requireLatest();
  const method = latest.request.method.toUpperCase();
  if (!["GET", "HEAD"].includes(method))
    throw new Failure(
      `This step repeats the latest request, so that must be a GET or a HEAD. It was a ${method}, which is never sent twice.`,
    );
  if (Math.floor(response.status / 100) !== 2)
    throw new Failure(
      `This step needs a request that succeeded, and the latest one got ${statusLine(response)}. A refusal of that would prove nothing.`,
    );
  return latest;
}

async function verifyRefused(
  state: ScenarioState,
  latest: Latest,
  { headers, session }: Identity,
  who: string,
): Promise<void> {
  const cookies = new Cookies();
  if (session) cookies.keepFrom(session.answer);
  const asThatUser = (request: HttpRequest): HttpRequest =>
    cookies.addTo({
      ...request,
      headers: state.withoutCredentials(request.headers).overriddenBy(headers),
    });
  const request = asThatUser({ ...latest.request, url: withoutUserInfo(latest.request.url) });
  // Again after the hooks, which may have added the credentials of the scenario's own user.
  const sending = { ...latest.sending, cookies: false, afterHooks: asThatUser };
  const answer = await state.traffic.send(request, sending);
  if (answer.status === 401 && session) session.renewAt = 0;
  verify(
    claim(REFUSALS.includes(answer.status), () => [
      "the same request",
      `be refused ${who} with 401, 403 or 404`,
      `it got ${statusLine(answer)}`,
    ]),
  );
}

Then(
  "the same request should be refused for :name",
  {
    origin: "behat-api-jest",
    description:
      "Repeats the latest request, a GET or HEAD that succeeded, with only that user's credentials. It needs 401, 403 or 404. The scenario's user and latest response stay.",
    recommended: true,
    keywords: ["forbidden", "permission", "authorization", "access", "security", "owner"],
    example: 'the same request should be refused for "grace"',
  },
  async ({ state }, name) => {
    const latest = repeatableRequest(state);
    await verifyRefused(state, latest, await identityOf(state, name), `for ${quote(name)}`);
  },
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
  ({ state }) =>
    verifyRefused(
      state,
      repeatableRequest(state),
      { headers: new HeaderList() },
      "without authentication",
    ),
);
