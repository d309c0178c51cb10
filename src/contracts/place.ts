import fs from "node:fs";
import { Failure } from "../errors/failure";
import { JsonSyntaxError } from "../errors/json-syntax-error";
import { displayPath } from "../files/paths";
import { readText } from "../files/read";
import { tryParseJson } from "../json/parse";
import { fromPlain } from "../json/plain";
import { childOf, isContainer, isObject, type Json } from "../json/value";
import { memoize } from "../util/memoize";

interface Document {
  /** References to other files are relative to this. */
  file: string;
  /** What messages call it. */
  name: string;
}

const escapeKey = (key: string): string => key.replaceAll("~", "~0").replaceAll("/", "~1");
export const keysOfPointer = (pointer: string): string[] =>
  pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));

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
    return this.parent ? `${this.parent.pointer}/${escapeKey(this.key)}` : "";
  }

  at(key: string): Place | undefined {
    const value = childOf(this.value, key);
    return value === undefined
      ? undefined
      : memoize(
          (this.children ??= new Map()),
          key,
          () => new Place(value, this.document, this, key),
        );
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
    return isContainer(this.value)
      ? [...this.value.keys()].flatMap((key) => this.at(String(key)) ?? [])
      : [];
  }

  toString(): string {
    return `${this.document.name}#${this.pointer}`;
  }

  fail(problem: string): never {
    throw new Failure(`${this.toString()}: ${problem}.`);
  }
}

function parseDocument(file: string): Json {
  const text = readText(file);
  if (/\.ya?ml$/i.test(file)) {
    const { parseYaml } = require("../files/yaml") as typeof import("../files/yaml");
    return fromPlain(parseYaml(text, file) ?? null, displayPath(file));
  }
  const json = tryParseJson(text);
  if (json instanceof JsonSyntaxError)
    throw new Failure(`${displayPath(file)}:${json.line} is not valid JSON: ${json.reason}.`);
  return json;
}

const documents = new Map<string, Place>();

/** A JSON or YAML file, read once for as long as it does not change. */
export function loadDocument(file: string): Place {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return memoize(
    documents,
    `${file}\n${stats?.mtimeMs}\n${stats?.size}`,
    () => new Place(parseDocument(file), { file, name: displayPath(file) }),
  );
}
