// Logs a user in by running the steps of its `steps` option.
import { statusLine } from "../../assertions/status";
import { unexpectedGraphqlErrors, type Latest } from "../../context/latest";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { Failure, messageOf } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { ScenarioSkipped } from "../../errors/scenario-skipped";
import { stepFromText } from "../../gherkin/step-text";
import { HeaderList } from "../../http/headers";
import { noteUserHeader } from "../../logins/keys";
import { logInOnce } from "../../logins/reuse";
import { cookiesSetBy, leadsBack, sessionOf, type Session } from "../../logins/sessions";
import { indent, quote } from "../../text/words";

/** How the last request shows that the login was refused. The API may set a cookie all the same. */
function refusalIn({
  request,
  exchange: { response },
  isGraphql,
  isRead,
}: Latest): string | undefined {
  if (response.status >= 400) return `got ${statusLine(response)}.`;
  if (isGraphql && unexpectedGraphqlErrors(response)) return "got GraphQL errors.";
  if (!isRead && request.method.toUpperCase() === "POST" && leadsBack(response, request.url))
    return "was redirected back to its own path, as a form is that has been refused. If this one was not, end the steps with a check.";
  return undefined;
}

/** What the steps have left. `before` are the headers that they started with. */
function sessionLeftIn(state: ScenarioState, before: HeaderList, what: string): Session {
  const last = state.latest?.exchange.response;
  const refusal = state.latest && refusalIn(state.latest);
  if (refusal) throw new Failure(`${what} failed: the last request of its steps ${refusal}`);
  const after = state.headers.take({ lastValueWins: true }).without("content-type");
  const headers = after.without(
    ...before.names().filter((name) => before.get(name) === after.get(name)),
  );
  const { cookieSources } = state.authentication;
  if (headers.lines.length === 0 && cookiesSetBy(cookieSources).length === 0)
    throw new Failure(
      `${what} failed: its steps leave no header and no cookie, so the user would be anonymous.`,
    );
  const responses = [
    ...cookieSources.filter((response) => response !== last),
    ...(last ? [last] : []),
  ];
  return sessionOf(responses, headers);
}

async function runSteps(
  { nested }: StepCall,
  steps: readonly string[],
  what: string,
): Promise<void> {
  for (const [index, written] of steps.entries()) {
    try {
      await nested.run(stepFromText(written));
    } catch (error) {
      // Steps that log the same user in again would repeat these words at each level.
      if (error instanceof ScenarioSkipped || messageOf(error).startsWith(what)) throw error;
      const [sentence] = written.trim().split("\n");
      const Kind = error instanceof FinalFailure ? FinalFailure : Failure;
      throw new Kind(
        `${what} failed in step ${index + 1} of its "steps", ${sentence}\n${indent(messageOf(error))}`,
      );
    }
  }
}

/** The steps start with these headers, and change nothing of the scenario's. */
export async function logInBySteps(
  call: StepCall,
  name: string,
  steps: readonly string[],
  headers: HeaderList,
): Promise<Session> {
  const { state } = call;
  const what = `Logging in as ${quote(name)}`;
  // The steps, or a helper that they run, may read any variable.
  const identity = [steps, headers.lines, state.variables.fingerprint()];
  const session = await logInOnce(state.suite, identity, () =>
    state.asNewClient(headers, async () => {
      await runSteps(call, steps, what);
      return sessionLeftIn(state, headers, what);
    }),
  );
  for (const line of session.headers.lines) noteUserHeader(line, state.suite.secrets);
  return session;
}
