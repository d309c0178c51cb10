// Tells which of a named user's headers are credentials, since an API may call its key anything.
import type { HeaderLine, HeaderList } from "../http/headers";
import type { User } from "../options/users";
import type { Secrets } from "../secrets/secrets";

const STANDARD = /^(?:accept|content-|user-agent$|origin$|referer$|host$|cache-control$|prefer$)/i;
const KEY_NAME = /key|auth|signature|session/i;
const DATE = /^\d{4}-\d\d-\d\d/;

/** Long, or a mix of letters and digits. `acme` and `v2` are neither. */
const couldBeKey = (word: string): boolean =>
  !DATE.test(word) &&
  (word.length >= 8 || (word.length >= 6 && /\d/.test(word) && /\D/.test(word)));

/** The parts of a value that could be keys, which a scheme such as `SSWS` is not. */
function keysIn([name, value]: HeaderLine): string[] {
  if (STANDARD.test(name)) return [];
  const words = value.split(/[\s,;"]+|=(?=[^=\s])/).filter(couldBeKey);
  return words.length === 0 && KEY_NAME.test(name) ? [value] : words;
}

/** The names, in lower case, of the headers that could hold a key. */
export function keyHeaders({ lines }: HeaderList): string[] {
  return lines.filter((line) => keysIn(line).length > 0).map(([name]) => name.toLowerCase());
}

export function noteUserHeader(line: HeaderLine, secrets: Secrets): void {
  secrets.noteNamed(...line);
  if (!secrets.names.has(line[0])) for (const key of keysIn(line)) secrets.note(key);
}

/** Nothing, or only a scheme or a cookie's name. JavaScript spells a missing value `undefined`. */
const EMPTY = /^(?:(?:Basic|Bearer|Token|JWT|ApiKey)(?: +|$)|[\w-]{1,15}=)?(?:undefined|null)?$/i;

/** The name of a header that should say who is asking, and has nothing in it. */
export function emptyHeader({ lines }: HeaderList, secrets: Secrets): string | undefined {
  const isCredential = (name: string): boolean =>
    lines.length === 1 || secrets.names.has(name) || KEY_NAME.test(name);
  return lines.find(([name, value]) => isCredential(name) && EMPTY.test(value))?.[0];
}

/** The place, such as `headers.X-Key`, of a credential whose placeholders are all empty. */
export function emptyPlaceholder(written: User, user: User, secrets: Secrets): string | undefined {
  const isCredential = {
    headers: () => true,
    claims: (name: string) => name === "sub",
    login: (name: string) => secrets.names.has(name),
  };
  for (const part of ["headers", "claims", "login"] as const) {
    for (const [name, template] of Object.entries(written[part] ?? {})) {
      if (typeof template !== "string" || !template.includes("{{")) continue;
      const isEmpty = user[part]?.[name] === template.replace(/\{\{.*?\}\}/g, "");
      if (isEmpty && isCredential[part](name)) return `${part}.${name}`;
    }
  }
  return undefined;
}
