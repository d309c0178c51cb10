import path from "node:path";
import { DocumentFlaw } from "../errors/document-flaw";
import { Failure } from "../errors/failure";
import { JsonSyntaxError } from "../errors/json-syntax-error";
import { displayPath, statsOf } from "../files/paths";
import { readText } from "../files/read";
import { tryParseJson } from "../json/parse";
import { fromPlain } from "../json/plain";
import { childOf, isContainer, isObject, type Json } from "../json/value";
import { lazy, memoize } from "../util/memoize";

interface Document {
  /** References to other files are relative to this. */
  file: string;
  /** What messages call it. */
  name: string;
  /** It came over HTTP, so its references may lead to no file. */
  isFetched?: boolean;
}

const escapeKey = (key: string): string => key.replaceAll("~", "~0").replaceAll("/", "~1");
const unescapeKey = (key: string): string =>
  key.includes("~") ? key.replaceAll("~1", "/").replaceAll("~0", "~") : key;

export const keysOfPointer = (pointer: string): string[] =>
  pointer.split("/").slice(1).map(unescapeKey);

export const pointerTo = (key: string | number): string => `/${escapeKey(String(key))}`;

/**
 * A value in a schema or OpenAPI document that knows where it stands. There is one Place for each
 * position.
 */
export class Place {
  private children?: Map<string, Place>;

  constructor(
    readonly value: Json,
    readonly document: Document,
    readonly parent?: Place,
    readonly key = "",
  ) {}

  get root(): Place {
    return this.parent?.root ?? this;
  }

  get pointer(): string {
    return this.parent ? this.parent.pointer + pointerTo(this.key) : "";
  }

  at(key: string): Place | undefined {
    const value = childOf(this.value, key);
    if (value === undefined) return undefined;
    this.children ??= new Map();
    return memoize(this.children, key, () => new Place(value, this.document, this, key));
  }

  /** The value under a key, if this is an object. */
  get(key: string): Json | undefined {
    return isObject(this.value) ? this.value.get(key) : undefined;
  }

  text(key: string): string | undefined {
    const value = this.get(key);
    return typeof value === "string" ? value : undefined;
  }

  all(): Place[] {
    if (!isContainer(this.value)) return [];
    return Array.from<string | number, Place>(
      this.value.keys(),
      (key) => this.at(String(key)) as Place,
    );
  }

  /** The members of the list or object under a key. */
  allAt(key: string): Place[] {
    return this.at(key)?.all() ?? [];
  }

  toString(): string {
    return `${this.document.name}#${this.pointer}`;
  }

  fail(problem: string): never {
    throw new DocumentFlaw(`${this.toString()}: ${problem}${/[.?]$/.test(problem) ? "" : "."}`);
  }
}

export const yaml = lazy(() => require("../files/yaml") as typeof import("../files/yaml"));

export function parseDocument(text: string, document: Document, isYaml: boolean): Place {
  const { name } = document;
  if (isYaml) return new Place(fromPlain(yaml().parseYaml(text, name) ?? null, name), document);
  const json = tryParseJson(text);
  if (json instanceof JsonSyntaxError)
    throw new Failure(`${name}:${json.line} is not valid JSON: ${json.reason}.`);
  return new Place(json, document);
}

const documents = new Map<string, Place>();

/** A JSON or YAML file, read once for as long as it does not change. */
export function loadDocument(file: string): Place {
  const stats = statsOf(file);
  return memoize(documents, `${file}\n${stats?.mtimeMs}\n${stats?.size}`, () =>
    parseDocument(readText(file), { file, name: displayPath(file) }, /\.ya?ml$/i.test(file)),
  );
}

/** The named schemas of a Swagger 2 or OpenAPI 3 document. */
export function namedSchemas(document: Place): Place[] {
  return (document.at("definitions") ?? document.at("components")?.at("schemas"))?.all() ?? [];
}

/** The key of a schema, or the name of the file that it fills. */
export function nameOf({ parent, key, document }: Place): string {
  return parent ? key : path.basename(document.file).replace(/(\.schema)?\.\w+$/, "");
}
