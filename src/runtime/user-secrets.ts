import { fromPlain } from "../json/plain";
import { forEachKey } from "../json/walk";
import type { Suite } from "../suite/suite";
import { render } from "../templates/render";

/** Learns the secrets of the `users` option, which the API may show before that user logs in. */
export function noteUserSecrets({ settings, secrets, env }: Suite): void {
  for (const user of settings.users.values()) {
    forEachKey(fromPlain(user, "The user"), (key, value) => {
      if (typeof value !== "string") return;
      try {
        secrets.noteNamed(key, render(value, { variables: new Map(), env }, { role: "text" }));
      } catch {
        // Its variable is not set, which the step that logs in will say.
      }
    });
  }
}
