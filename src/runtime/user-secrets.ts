import { stepFromText } from "../gherkin/step-text";
import { fromPlain } from "../json/plain";
import { forEachKey } from "../json/walk";
import { noteUserHeader } from "../logins/keys";
import { render } from "../templates/render";
import { noteWrittenStep } from "./step-secrets";
import type { StepSuite } from "./suite";

/** A mistake in a user's entry is for the step that logs in to report. */
function ignoringMistakes(work: () => void): void {
  try {
    work();
  } catch {
    // Such as a variable that is not set.
  }
}

/** Learns the secrets of the `users` option, which the API may show before that user logs in. */
export function noteUserSecrets(suite: StepSuite): void {
  const { settings, secrets, env } = suite;
  const rendered = (text: string): string =>
    render(text, { variables: new Map(), env }, { role: "text" });
  for (const user of settings.users.values()) {
    forEachKey(fromPlain(user, "The user"), (key, value) => {
      if (typeof value === "string")
        ignoringMistakes(() => secrets.noteNamed(key, rendered(value)));
    });
    for (const [name, value] of Object.entries(user.headers ?? {}))
      ignoringMistakes(() => noteUserHeader([name, rendered(value)], secrets));
    for (const step of user.steps ?? [])
      ignoringMistakes(() => noteWrittenStep(stepFromText(rendered(step)), suite));
  }
}
