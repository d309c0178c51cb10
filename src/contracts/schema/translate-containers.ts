// The keywords for objects and lists.
import type { Json } from "../../json/value";
import { isFlaggedRequired } from "./drafts";
import { isSchema, OBJECT, SCHEMA, writtenAt, type Shape, type Translation } from "./keywords";
import { markPattern } from "./patterns";
import { unevaluatedKeywords } from "./unevaluated";
import type { Lifted } from "./visit";

const isNameList = (value: Json): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

/** Draft 3's flag has the same name. */
const REQUIRED: Shape = [
  "a list of names",
  (value) => isNameList(value) || ["true", "false"].includes(String(value)),
];

/** With the draft that brought each. */
const MEMBER_SCHEMAS = Object.entries({ additionalProperties: 4, contains: 6, propertyNames: 6 });

function addProperties({ keywords, output, apart }: Translation): void {
  const properties = keywords.properties()?.all() ?? [];
  const patterns = keywords
    .members("patternProperties", OBJECT)
    .map((place) => [markPattern(place.key, place, keywords.draft), apart(place)]);
  // Ajv skips a property of this name.
  const prototype = properties.find(({ key }) => key === "__proto__");
  if (prototype)
    patterns.push([markPattern("^__proto__$", prototype, keywords.draft), apart(prototype)]);
  if (properties.length > 0)
    output.properties = Object.fromEntries(properties.map((place) => [place.key, apart(place)]));
  if (patterns.length > 0) output.patternProperties = Object.fromEntries(patterns);
}

function addRequired({ keywords, output }: Translation, lifted: Lifted): void {
  const listed = keywords.read("required", REQUIRED)?.value ?? null;
  const flagged = (keywords.properties()?.all() ?? [])
    .filter((property) => isFlaggedRequired(property, keywords.draft))
    .map(({ key }) => key);
  const names = new Set([...(isNameList(listed) ? listed : []), ...flagged]);
  const required = [...names].filter((name) => !lifted.includes(name));
  if (required.length > 0) output.required = required;
}

function addDependencies({ keywords, allOf, inPlace }: Translation): void {
  for (const place of keywords.dependencies()) {
    const needed = isSchema(place.value) ? inPlace(place) : [place.value].flat().map(String);
    allOf.push(writtenAt(keywords.schema, { dependencies: { [place.key]: needed } }));
  }
}

function addItems({ keywords, output, apart }: Translation): void {
  const { tuple, rest } = keywords.items();
  if (tuple.length > 0) output.prefixItems = tuple.map(apart);
  if (rest) output.items = apart(rest);
}

export function addContainerRules(translation: Translation, lifted: Lifted): void {
  const { keywords, output, apart } = translation;
  addProperties(translation);
  addRequired(translation, lifted);
  addDependencies(translation);
  addItems(translation);
  for (const [keyword, since] of MEMBER_SCHEMAS) {
    const place = keywords.read(keyword, SCHEMA, since);
    if (place) output[keyword] = apart(place);
  }
  translation.own.push(...unevaluatedKeywords(translation));
}
