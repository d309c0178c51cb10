// Logs in an entry of the `users` option.
import type { Identity } from "../../context/authentication";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import type { VariableStore } from "../../context/variables";
import { Failure, messageOf } from "../../errors/failure";
import { HeaderList } from "../../http/headers";
import { fromPlain, mapStrings } from "../../json/plain";
import type { JsonObject } from "../../json/value";
import { emptyHeader, emptyPlaceholder, noteUserHeader } from "../../logins/keys";
import { logInWithFields } from "../../logins/logins";
import { logInAsClient } from "../../logins/oauth";
import type { LoginRoute } from "../../logins/route";
import { tokenSession, type Session } from "../../logins/sessions";
import type { User } from "../../options/users";
import { didYouMean, quote } from "../../text/words";
import { logInBySteps } from "./login-steps";

interface NamedUser extends Identity {
  /** Names a credential of the user's that has nothing in it. */
  emptyCredential?: string;
}

function writtenUser({ suite }: ScenarioState, name: string): User {
  const { users } = suite.settings;
  const written = users.get(name);
  if (written) return written;
  const advice =
    didYouMean(name, users.keys()) ||
    ' Add it, as in users: { ada: { login: { email: "…", password: "…" } } }.';
  throw new Failure(`The "users" option has no ${quote(name)}.${advice}`);
}

/** Renders the strings of an option, in which an unknown name is always an error. */
export function optionRenderer(variables: VariableStore): (text: string) => string {
  return (text) => variables.render(text, { role: "text", failsUnknownName: true });
}

/** Steps are rendered one by one as they run, and not here. */
function rendered({ suite, variables }: ScenarioState, name: string, written: User): User {
  const { steps, ...templates } = written;
  try {
    const user = mapStrings(templates, optionRenderer(variables));
    suite.secrets.noteNamed("", fromPlain(user, "The user"));
    for (const line of Object.entries(user.headers ?? {})) noteUserHeader(line, suite.secrets);
    return { ...user, steps };
  } catch (error) {
    throw new Failure(`In the option ${quote(`users.${name}`)}: ${messageOf(error)}`);
  }
}

/** The login carries nothing of the scenario's present user, and leaves its cookies alone. */
function routeFor(state: ScenarioState, ownHeaders: HeaderList): LoginRoute {
  const { suite, dialect, traffic } = state;
  const { headers } = suite.settings;
  const lasting = state.withoutCredentials(state.headers.forLogin());
  const configured = HeaderList.from(headers).without("authorization", "cookie");
  const sending = { ...state.sending(dialect.sendStyle), cookies: false };
  return {
    suite,
    headers: configured.overriddenBy(lasting),
    ownHeaders,
    url: (written) => dialect.sendStyle.joinUrl(suite.baseUri(), written),
    send: (request, isFinal) => traffic.send(request, { ...sending, isFinal }),
  };
}

/** The claims are as written, since a placeholder in them keeps its value's type. */
async function signedSession(
  { suite, variables }: ScenarioState,
  claims: Record<string, unknown>,
): Promise<Session> {
  const signer = suite.services.all.find((service) => service.signClaims);
  const token = await signer?.signClaims?.(claims, optionRenderer(variables));
  if (token === undefined) throw new Failure("No key is at hand to sign this user's claims with.");
  return tokenSession(suite, token);
}

async function logIn(
  call: StepCall,
  name: string,
  user: User,
  own: HeaderList,
): Promise<Session | undefined> {
  const route = routeFor(call.state, own);
  if (user.login)
    return logInWithFields(route, name, fromPlain(user.login, "The login") as JsonObject);
  if (user.oauth) return logInAsClient(route, name, user.oauth);
  if (user.steps) return logInBySteps(call, name, user.steps, route.headers.overriddenBy(own));
  return undefined;
}

/** Logs a named user in, without becoming that user. */
export async function identityOf(call: StepCall, name: string): Promise<NamedUser> {
  const { state } = call;
  const { secrets } = state.suite;
  const written = writtenUser(state, name);
  const user = rendered(state, name, written);
  const own = HeaderList.from(user.headers ?? {});
  const session = await (written.claims
    ? signedSession(state, written.claims)
    : logIn(call, name, user, own));
  const headers = session ? own.overriddenBy(session.headers) : own;
  const option = emptyPlaceholder(written, user, secrets);
  const header = emptyHeader(headers, secrets);
  const emptyCredential =
    option === undefined
      ? header && `the header ${quote(header)}`
      : quote(`users.${name}.${option}`);
  return { headers, session, emptyCredential };
}
