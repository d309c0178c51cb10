// The `forbiddenKeys` option. What it cannot read fails too, as that may hold anything.
import { BODY, tryJsonOf } from "../assertions/body";
import { exposesKeys } from "../assertions/exposed-keys";
import { Failure } from "../errors/failure";
import { eventsIn, toEvent, type StreamEvent } from "../http/event-stream";
import { isEventStream, mediaTypeOf } from "../http/headers";
import type { HttpResponse } from "../http/messages";
import { tryParseJson } from "../json/parse";
import type { Json } from "../json/value";
import { keysIn } from "../json/walk";
import type { Suite } from "../suite/suite";
import { nearMissAmong } from "../text/near-miss";
import { escapeRegExp, quote } from "../text/words";
import { memoize } from "../util/memoize";

export const cannotCheckKeys = (reason: string): string =>
  `The "forbiddenKeys" option cannot be checked. ${reason}`;

function leakInJson(json: Json, keys: string[], subject: string): string | undefined {
  const verdict = exposesKeys(json, keys, subject);
  return verdict.holds ? `${verdict.explain()} The "forbiddenKeys" option forbids it.` : undefined;
}

function leakInMalformedJson(text: string, keys: string[], subject: string): string | undefined {
  const isWritten = (key: string): boolean =>
    new RegExp(`${escapeRegExp(JSON.stringify(key))}\\s*:`).test(text);
  const written = keys.filter(isWritten);
  if (written.length === 0) return undefined;
  return `The "forbiddenKeys" option forbids ${written.join(", ")}, which stands in the malformed JSON of ${subject}.`;
}

function leakInUntypedText(text: string, keys: string[], subject: string): string | undefined {
  const json = tryParseJson(text);
  if (!(json instanceof Failure)) return leakInJson(json, keys, subject);
  // Only its start tells broken JSON from prose. Socket.IO puts a number and a namespace first.
  const isJsonLike = /^(?:\d+(?:\/[^,]*,\d*)?)?\s*[[{]/.test(text);
  return isJsonLike ? leakInMalformedJson(text, keys, subject) : undefined;
}

/** The message about an event or a socket's message with such a key. Its value becomes a secret. */
export function leakInText(text: string, subject: string, suite: Suite): string | undefined {
  const { forbiddenKeys } = suite.settings;
  const leaked = leakInUntypedText(text, forbiddenKeys, subject);
  if (!leaked) return undefined;
  suite.secrets.names.add(forbiddenKeys);
  suite.secrets.noteText(text);
  return leaked;
}

function leakInEvents(events: StreamEvent[], suite: Suite): string | undefined {
  // All are read, so that the secrets of each are known.
  return events
    .map(({ name, data }) => leakInText(data, `the event ${quote(name)}`, suite))
    .find(Boolean);
}

/** The keys that have been compared with each list of forbidden ones. */
const compared = new WeakMap<string[], Set<string>>();
const MAX_COMPARED = 5000;

/** A misspelt key in the option would forbid nothing. A short word or a plural is no such slip. */
function warnOfNearMiss(json: Json, suite: Suite): void {
  const { forbiddenKeys } = suite.settings;
  const known = memoize(compared, forbiddenKeys, () => new Set());
  for (const key of known.size < MAX_COMPARED ? keysIn(json) : []) {
    if (known.has(key) || forbiddenKeys.includes(key)) continue;
    known.add(key);
    const written = forbiddenKeys.find(
      (each) => key !== `${each}s` && nearMissAmong(each, [key], 7),
    );
    if (written)
      suite.warnOnce(
        `forbiddenKeys ${written}`,
        `"forbiddenKeys" has ${quote(written)}, which does not forbid the key ${quote(key)} that a response has. Is it misspelt?`,
      );
  }
}

function leakInBody(response: HttpResponse, suite: Suite): string | undefined {
  if (response.unreadable) return cannotCheckKeys(response.unreadable);
  const { forbiddenKeys } = suite.settings;
  const strict = tryJsonOf(response);
  if (!(strict instanceof Failure)) {
    warnOfNearMiss(strict, suite);
    return leakInJson(strict, forbiddenKeys, BODY);
  }
  // Clients read JSON behind a byte-order mark or with a stray byte, so it leaks all the same.
  const text = response.text.replace(/^\uFEFF/, "");
  const json = tryParseJson(text);
  if (!(json instanceof Failure)) return leakInJson(json, forbiddenKeys, BODY);
  // A last event that lacks its empty line has been sent too.
  if (isEventStream(response.headers))
    return leakInEvents(eventsIn(`${text}\n\n`).map(toEvent), suite);
  if (!mediaTypeOf(response.headers).includes("json")) return undefined;
  return leakInMalformedJson(text, forbiddenKeys, BODY);
}

/** The same for a response. The events of an open stream are checked as they come. */
export function leakInResponse(response: HttpResponse, suite: Suite): string | undefined {
  const { forbiddenKeys } = suite.settings;
  if (forbiddenKeys.length === 0 || response.isStream) return undefined;
  const leaked = leakInBody(response, suite);
  if (leaked) suite.secrets.noteForbidden(forbiddenKeys, response);
  return leaked;
}
