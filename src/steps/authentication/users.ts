import type { Identity } from "../../context/authentication";
import type { ScenarioState } from "../../context/scenario-state";
import { Failure, messageOf } from "../../errors/failure";
import { HeaderList } from "../../http/headers";
import { fromPlain } from "../../json/plain";
import { logInAsClient, logInWithJson, type LoginRoute } from "../../logins/logins";
import type { Session } from "../../logins/sessions";
import type { User } from "../../options/users";
import { didYouMean, quote } from "../../text/words";

function renderStrings<Value>(value: Value, render: (text: string) => string): Value {
  if (typeof value === "string") return render(value) as Value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value))
    return value.map((item: unknown) => renderStrings(item, render)) as Value;
  const entries = Object.entries(value).map(([key, child]: [string, unknown]) => [
    key,
    renderStrings(child, render),
  ]);
  return Object.fromEntries(entries) as Value;
}

/** The entry of the `users` option, with its templates rendered. */
function userNamed({ suite, variables }: ScenarioState, name: string): User {
  const { users } = suite.settings;
  const written = users.get(name);
  if (!written) {
    const advice =
      didYouMean(name, users.keys()) ||
      ' Add it, as in users: { ada: { login: { email: "…", password: "…" } } }.';
    throw new Failure(`The "users" option has no ${quote(name)}.${advice}`);
  }
  try {
    const user = renderStrings(written, (text) =>
      variables.render(text, { role: "text", failsUnknownName: true }),
    );
    suite.secrets.noteNamed("", fromPlain(user, "The user"));
    return user;
  } catch (error) {
    throw new Failure(`In the option ${quote(`users.${name}`)}: ${messageOf(error)}`);
  }
}

/** The login carries nothing of the scenario's present user, and leaves its cookies alone. */
function routeFor(state: ScenarioState, ownHeaders: HeaderList): LoginRoute {
  const { suite, dialect, traffic } = state;
  const { headers, baseUri } = suite.settings;
  const lasting = state.withoutCredentials(state.headers.forLogin());
  const configured = HeaderList.from(headers).without("authorization", "cookie");
  const sending = { ...state.sending(dialect.sendStyle), cookies: false };
  return {
    suite,
    headers: configured.overriddenBy(lasting).overriddenBy(ownHeaders),
    url: (written) => dialect.sendStyle.joinUrl(baseUri, written),
    send: (request) => traffic.send(request, sending),
  };
}

/** Logs a named user in, without becoming that user. */
export async function identityOf(state: ScenarioState, name: string): Promise<Identity> {
  const user = userNamed(state, name);
  const headers = HeaderList.from(user.headers ?? {});
  const route = routeFor(state, headers);
  let session: Session | undefined;
  if (user.login) session = await logInWithJson(route, name, fromPlain(user.login, "The login"));
  if (user.oauth) session = await logInAsClient(route, name, user.oauth);
  if (session?.token === undefined) return { headers, session };
  return { headers: headers.replacing("Authorization", `Bearer ${session.token}`), session };
}
