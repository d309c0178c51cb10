// Bodies that are a sequence of items: lines of JSON, and server-sent events.
import { Failure } from "../../errors/failure";
import { eventsIn } from "../../http/event-stream";
import { childPath } from "../../json/node-path";
import { tryParseJson } from "../../json/parse";
import type { Json } from "../../json/value";
import type { Place } from "../place";
import type { Draft } from "../schema/drafts";
import { findViolations } from "../schema/validate";
import { Expectation } from "./expectation";
import { violation, type Finding } from "./findings";
import type { Content } from "./model";

const JSON_LINES = /[/+](x-)?(ndjson|jsonl|jsonlines|json-seq|stream\+json)$/;

export function isSequence(type: string, { itemSchema }: Content): boolean {
  // Before OpenAPI 3.2 there was no agreed way to describe events.
  return JSON_LINES.test(type) || (type === "text/event-stream" && itemSchema !== undefined);
}

const fieldsOf = (event: object): Json =>
  new Map(Object.entries(event).filter(([, value]) => value !== undefined));

function itemsIn(text: string, type: string): (Json | Failure)[] {
  if (type === "text/event-stream") return eventsIn(text).map(fieldsOf);
  const records = text.split(type.endsWith("json-seq") ? "\x1e" : "\n");
  return records.filter((record) => record.trim() !== "").map((record) => tryParseJson(record));
}

export function checkSequence(
  { text, type, label }: { text: string; type: string; label: string },
  { schema, itemSchema }: Content,
  draft: Draft,
): Finding[] {
  const read = itemsIn(text, type);
  const malformed = read.flatMap((item, index) =>
    item instanceof Failure
      ? [
          violation(
            childPath(label, index),
            `is not JSON: ${item.message}`,
            (itemSchema ?? schema) as Place,
          ),
        ]
      : [],
  );
  if (malformed.length > 0) return malformed;
  const items = read as Json[];
  const checkEach = (each: Place): Finding[] =>
    items.flatMap((item, index) => findViolations(each, draft, item, childPath(label, index)));
  const inItems = itemSchema ? checkEach(itemSchema) : [];
  if (!schema) return inItems;
  // OpenAPI 3.2 reads `schema` as that of the whole list. Earlier documents give one line's.
  const expected = Expectation.of(schema, draft);
  if (expected.isOnly("string")) return findViolations(schema, draft, text, label);
  if (!expected.types.has("array") && !itemSchema) return checkEach(schema);
  const inWhole = findViolations(schema, draft, items, label);
  const hasListsAsLines = items.length > 0 && items.every(Array.isArray);
  return inWhole.length > 0 && hasListsAsLines ? checkEach(schema) : [...inItems, ...inWhole];
}
