import type { SecretNames } from "../names";
import type { Span } from "../spans";

/** A value that stands under a secret name. */
export interface NamedValue extends Span {
  name: string;
  /** Its own key, where it stands inside a list or an object that has the secret name. */
  key?: string;
  /** In an embedded document, the value as that has it. */
  unescaped?: string;
  /**
   * In data the value may end here, but in a message these could be the next words. So it is worth
   * learning, and is no reason to hide anything by itself.
   */
  isGuess?: boolean;
}

/**
 * Finds the secrets of one format, wherever it stands in a text, whole or not. It must take linear
 * time: it goes on after a value that it has read, and no pattern may start again inside its own
 * failed match. `__tests__/bench/secrets.mjs` measures that.
 */
export type Format = (text: string, names: SecretNames) => Iterable<NamedValue>;

/** The keys of a pair such as `{"name": "password", "value": "…"}`. */
export const LABEL_KEY =
  /^(?:name|key|type|field|path|param|parameter|property|header|attribute)$/i;
export const VALUE_KEY = /^(?:values?|content|string)$/i;

/** "The Secret Garden" is a title, and names no field. */
export function isSecretLabel(label: string, names: SecretNames): boolean {
  return label.length <= 100 && !/\s/.test(label) && names.has(label);
}
