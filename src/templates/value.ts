import { printJson } from "../json/print";
import type { Json } from "../json/value";

export interface Value {
  json: Json;
  /**
   * A text is a fragment in JSON, a node is a JSON value, and what is encoded is never escaped
   * again.
   */
  form: "text" | "node" | "encoded";
}

export const textOf = ({ json }: Value): string =>
  typeof json === "string" ? json : printJson(json);

/** Writes values so that they stay values at their place in one text. */
export interface Escaper {
  escape(value: Value): string;
  /** Sees everything that is written, in order. */
  advance?(written: string): void;
}
