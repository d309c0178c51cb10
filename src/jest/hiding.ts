// Secrets in what fails outside any scenario, where no step has pointed them out.
import { messageOf } from "../errors/failure";
import type { Settings } from "../options/settings";
import { forDisplay, withoutColour } from "../output/terminal";
import { Secrets } from "../secrets/secrets";

export function noteConfigured(secrets: Secrets, settings: Settings): Secrets {
  const { namedValues, configuredBaseUri, proxy = "" } = settings;
  secrets.names.add(settings.secrets);
  for (const named of namedValues)
    for (const [name, value] of Object.entries(named))
      secrets.noteNamed(name, typeof value === "string" ? value : JSON.stringify(value ?? ""));
  secrets.noteText(`${configuredBaseUri} ${proxy}`);
  return secrets;
}

/** The main process learns no secret but those in the options. */
export function hideConfigured(text: string, allSettings: Settings[]): string {
  const secrets = new Secrets(allSettings[0] ?? { secrets: [], showSecrets: false });
  for (const settings of allSettings) noteConfigured(secrets, settings);
  secrets.noteText(text);
  return forDisplay(text, secrets);
}

/** The error itself if it holds no secret, so that Jest can say all that it knows of it. */
export function withoutSecrets(error: unknown, secrets: Secrets): unknown {
  const { stack = "", cause } = Object(error) as Partial<Error>;
  const own = messageOf(error);
  const message = withoutColour(cause ? `${own}\nCaused by: ${messageOf(cause)}` : own);
  secrets.noteText(message);
  const hidden = secrets.hide(message);
  if (hidden === message) return error;
  const frames =
    String(stack)
      .replace(own, "")
      .match(/^\s+at .*/gm) ?? [];
  return Object.assign(new Error(hidden), { stack: [`Error: ${hidden}`, ...frames].join("\n") });
}
