// What a document says of one operation's request and responses.
import { lazy } from "../../util/memoize";
import type { Place } from "../place";
import type { Content, DocumentedRequest, DocumentedResponse, Layout, Parameter } from "./model";
import { asObject, isModern, isSwagger, itemsOf, membersOf, standardMembersOf } from "./shapes";

const LOCATIONS = ["path", "query", "querystring", "header", "cookie", "body", "formData"];
/** OpenAPI 3 describes these elsewhere, and says to ignore them as parameters. */
const IGNORED_HEADERS = /^(accept|content-type|authorization)$/i;

/** The layout of a parameter, or of a form's field by its entry in `encoding`. */
export function layoutOf(place: Place | undefined, usualStyle: string): Layout {
  const style = place?.text("style") ?? usualStyle;
  const explode = place?.get("explode") ?? (style === "form" || style === "cookie");
  return { style, explode: explode === true };
}

function swaggerLayoutOf(parameter: Place): Layout {
  const style = parameter.text("collectionFormat") ?? "csv";
  return style === "multi" ? { style: "form", explode: true } : { style, explode: false };
}

function contentOf(holder: Place): Content[] {
  return membersOf(holder.at("content")).map((written) => {
    // YAML makes null of a key with nothing under it.
    const place = written.value === null ? written : asObject(written);
    return {
      range: written.key,
      schema: place.at("schema"),
      itemSchema: place.at("itemSchema"),
      encoding: place.at("encoding"),
    };
  });
}

function describedParameter(place: Place, name: string, location: string, document: Place) {
  const usualStyle = location === "path" || location === "header" ? "simple" : "form";
  const [content] = contentOf(place);
  const parameter: Parameter = {
    name,
    location,
    place,
    required: place.get("required") === true,
    // In Swagger 2 a parameter is its own schema.
    schema: content?.schema ?? place.at("schema") ?? (place.at("type") && place),
    content,
    ...(isSwagger(document) ? swaggerLayoutOf(place) : layoutOf(place, usualStyle)),
  };
  return parameter;
}

function readParameter(written: Place, document: Place): Parameter {
  const place = asObject(written);
  const [name, location] = [place.text("name"), place.text("in")];
  if (!name || !location || !LOCATIONS.includes(location))
    return place.fail(`a parameter needs a "name", and one of ${LOCATIONS.join(", ")} as "in"`);
  return describedParameter(place, name, location, document);
}

function readParameters(operation: Place, path: Place, document: Place): Parameter[] {
  const declared = [path, operation]
    .flatMap((holder) => itemsOf(holder.at("parameters")))
    .map((place) => readParameter(place, document));
  const isIgnored = ({ name, location }: Parameter): boolean =>
    location === "header" && IGNORED_HEADERS.test(name) && !isSwagger(document);
  const identity = ({ name, location }: Parameter): string =>
    `${location} ${location === "header" ? name.toLowerCase() : name}`;
  // An operation's parameter overrides the path's.
  const distinct = new Map(declared.map((parameter) => [identity(parameter), parameter]));
  return [...distinct.values()].filter((parameter) => !isIgnored(parameter));
}

/** `types` is Swagger's `consumes` or `produces`. */
function swaggerContent(types: Place | undefined, schema: Place | undefined): Content[] {
  const ranges = itemsOf(types).map(({ value }) => String(value));
  return (ranges.length > 0 ? ranges : ["*/*"]).map((range) => ({ range, schema }));
}

export function readRequest(operation: Place, path: Place, document: Place): DocumentedRequest {
  const inherited = (key: string): Place | undefined => operation.at(key) ?? document.at(key);
  const parameters = readParameters(operation, path, document);
  const inBody = parameters.find(({ location }) => location === "body");
  const written = operation.at("requestBody") ?? inBody?.place;
  const place = written && asObject(written);
  return {
    parameters: parameters.filter(({ location }) => location !== "body"),
    body: place && {
      place,
      required: place.get("required") === true,
      content: inBody ? swaggerContent(inherited("consumes"), inBody.schema) : contentOf(place),
    },
    security: itemsOf(inherited("security")).map(membersOf),
  };
}

function readResponse(place: Place, operation: Place, document: Place): DocumentedResponse {
  const schema = isSwagger(document) ? place.at("schema") : undefined;
  const produces = operation.at("produces") ?? document.at("produces");
  return {
    place,
    headers: membersOf(place.at("headers"))
      .filter(({ key }) => key.toLowerCase() !== "content-type")
      .map((header) => describedParameter(asObject(header), header.key, "header", document)),
    content: schema ? swaggerContent(produces, schema) : contentOf(place),
  };
}

export const isStatusKey = (key: string): boolean => /^([1-5](\d\d|XX|xx)|default)$/.test(key);

export function readResponses(
  operation: Place,
  document: Place,
): Map<string, () => DocumentedResponse> {
  const written = standardMembersOf(operation.at("responses"));
  if (written.length === 0 && !isModern(document)) operation.fail('an operation needs "responses"');
  return new Map(
    written
      .filter(({ key }) => isStatusKey(key))
      .map((place) => [
        place.key.replace("xx", "XX"),
        lazy(() => readResponse(asObject(place), operation, document)),
      ]),
  );
}
