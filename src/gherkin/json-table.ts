import { Failure } from "../errors/failure";
import { JsonSyntaxError } from "../errors/json-syntax-error";
import { tryParseJson } from "../json/parse";
import { printJson } from "../json/print";
import { isObject, kindOf, type Json, type JsonObject } from "../json/value";
import { quote } from "../text/words";
import type { DataTable } from "./data-table";

const positionOf = (index: number): string => `, item ${index + 1}`;

function cellOf(value: Json = ""): string {
  return typeof value === "string" ? value : printJson(value);
}

function objectsIn(text: string, name: string): JsonObject[] {
  const json = tryParseJson(text);
  if (json instanceof JsonSyntaxError) {
    throw new Failure(`${name}:${json.line} is not valid JSON: ${json.reason}.`);
  }
  if (!Array.isArray(json)) {
    throw new Failure(`${name} must hold a list with an object for each row, not ${kindOf(json)}.`);
  }
  return json.map((item, index) => {
    if (isObject(item)) return item;
    throw new Failure(`${name}${positionOf(index)} must be an object, not ${kindOf(item)}.`);
  });
}

/** A list of objects. A value that is no string stands as its JSON. `name` is for messages. */
export function readJsonTable(text: string, name: string, placeholders: Set<string>): DataTable {
  const objects = objectsIn(text, name);
  const header = [...new Set(objects.flatMap((object) => [...object.keys()]))];
  const rows = objects.map((object, index) => {
    const lacking = header.filter((key) => !object.has(key));
    const missing = lacking.find((key) => placeholders.has(key));
    if (missing !== undefined) {
      throw new Failure(
        `${name}${positionOf(index)} has no key ${quote(missing)}, which the outline uses.`,
      );
    }
    const cells = header.map((key) => cellOf(object.get(key)));
    return { cells, position: positionOf(index), lacking };
  });
  return { header, rows };
}
