import { isText } from "../http/guess-type";
import type { HeaderList } from "../http/headers";
import { textOf, type HttpRequest, type HttpResponse } from "../http/messages";
import { isContainer, type Json } from "../json/value";
import type { Settings } from "../options/settings";
import {
  isStandIn,
  secretPartsOf,
  secretsOf,
  tokensAfterSchemes,
  urlPasswords,
} from "./credentials";
import type { NamedValue } from "./formats/format";
import { findNamedValues } from "./named-values";
import { SecretNames } from "./names";
import { OrdinaryWords } from "./ordinary-words";
import { sparingPlainNumbers } from "./plain-numbers";
import { HIDDEN, hideSpans, merged, type Span } from "./spans";
import { SecretValues } from "./values";

/** Hiding a cookie's `true` everywhere would shred each JSON body. */
const KEYWORD = /^(?:true|false|null|NULL)$/;

/** What a message must not show of a value under a secret name. */
function spansToHide(text: string, { name, start, end, isNumber }: NamedValue): Span[] {
  const value = text.slice(start, end);
  const isShowable = (part: string): boolean => isStandIn(part) || part.includes(HIDDEN);
  return secretPartsOf(name, value)
    .filter((part) => !isShowable(value.slice(part.start, part.end)))
    .map((part) => ({ start: start + part.start, end: start + part.end, isNumber }));
}

/**
 * Learns the secrets of one test file as they pass by, and hides them in output. It never changes
 * what is sent or compared.
 */
export class Secrets {
  readonly names = new SecretNames();
  readonly words = new OrdinaryWords(this.names);
  private values = new SecretValues(this.names);
  /** Those of earlier feature files in a shared sandbox. */
  private readonly earlier = new SecretValues(this.names);

  constructor(private readonly settings: Pick<Settings, "secrets" | "showSecrets">) {
    this.names.add(settings.secrets);
  }

  /**
   * Returns the way to forget all that is learnt from now on, which can be used again and again.
   * With `keepsHiding`, only `hideAlways` forgets the values: the user's code may still hold them.
   */
  checkpoint(): (options?: { keepsHiding?: boolean }) => void {
    const restoreNames = this.names.checkpoint();
    const restoreWords = this.words.checkpoint();
    const values = new SecretValues(this.names).addAll(this.values);
    return ({ keepsHiding = false } = {}) => {
      restoreNames();
      restoreWords();
      if (keepsHiding) this.earlier.addAll(this.values);
      this.values = new SecretValues(this.names).addAll(values);
    };
  }

  note(secret: string): void {
    if (!isStandIn(secret)) this.values.add(secret);
  }

  /**
   * Notes the value if its name is a secret one, and in any case what stands under secret names
   * inside it.
   */
  noteNamed(name: string, value: Json): void {
    if (this.names.has(name)) this.noteAll(name, value);
    else if (typeof value === "string") this.noteText(value);
    else if (isContainer(value))
      value.forEach((child: Json, key: string | number) => this.noteNamed(String(key), child));
  }

  private noteAll(name: string, value: Json): void {
    if (isContainer(value)) return value.forEach((child: Json) => this.noteAll(name, child));
    for (const secret of secretsOf(name, String(value)))
      if (!KEYWORD.test(secret)) this.note(secret);
  }

  noteText(text: string): void {
    for (const { name, start, end, unescaped } of findNamedValues(text, this.names))
      this.noteAll(name, unescaped ?? text.slice(start, end));
    for (const { start, end } of urlPasswords(text)) this.note(text.slice(start, end));
  }

  noteHeaders(headers: HeaderList): void {
    for (const [name, value] of headers.lines) this.noteNamed(name, value);
  }

  noteRequest({ url, headers, body }: HttpRequest): void {
    this.noteText(url);
    this.noteHeaders(headers);
    if (body && !body.parts) this.noteText(textOf(body.bytes, headers));
    for (const { name, content, filename } of body?.parts ?? []) {
      if (filename === undefined || isText(content)) this.noteNamed(name, content.toString());
      this.noteText(content.toString());
    }
  }

  noteResponse(response: HttpResponse): void {
    this.noteHeaders(response.headers);
    if (!response.unreadable) this.noteText(response.text);
  }

  /** A key that must not be exposed is not to be exposed by the failure about it either. */
  noteForbidden(keys: readonly string[], response: HttpResponse): void {
    this.names.add(keys);
    this.noteResponse(response);
  }

  /**
   * The value for display under its name. If that is secret, only a scheme such as `Bearer` and the
   * names and attributes of cookies are left.
   */
  hideNamed(name: string, value: string): string {
    if (this.settings.showSecrets || !this.names.has(name)) return this.hide(value);
    return hideSpans(value, secretPartsOf(name, value));
  }

  readonly hide = (text: string): string => {
    if (this.settings.showSecrets) return text;
    const { words, earlier } = this;
    return hideSpans(text, [...this.findIn(text, words), ...earlier.findIn(text, words)]);
  };

  /** The same for a table's cell, where nothing tells an ordinary word from a secret. */
  hideCell(cell: string): string {
    const isSecret = this.values.has(cell) || this.earlier.has(cell);
    return isSecret && !this.settings.showSecrets ? HIDDEN : this.hide(cell);
  }

  /** For what is committed: the same under BEHAT_API_SHOW_SECRETS, and after any other file. */
  hideAlways(text: string): string {
    return hideSpans(text, this.findIn(text, this.words));
  }

  /** The same, but it keeps the numbers and booleans that are no secrets themselves. */
  hideInSnapshot(body: { text: string; isJson: boolean }): string {
    const { names, words } = this;
    const named = findNamedValues(body.text, names);
    const spans = this.findIn(body.text, words, named);
    return hideSpans(body.text, sparingPlainNumbers(spans, body, named, names));
  }

  /** All that a stored snapshot may hide. Version 0.2 hid ordinary words and numbers too. */
  hideableSpans(text: string): Span[] {
    return merged(this.findIn(text));
  }

  private findIn(
    text: string,
    words?: OrdinaryWords,
    named = findNamedValues(text, this.names),
  ): Span[] {
    return [
      ...named.filter(({ isGuess }) => !isGuess).flatMap((value) => spansToHide(text, value)),
      ...urlPasswords(text),
      ...tokensAfterSchemes(text),
      ...this.values.findIn(text, words),
    ];
  }
}
