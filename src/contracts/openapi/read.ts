import { splitUrl } from "../../http/url";
import { isEmptyContainer, isObject } from "../../json/value";
import { didYouMean, quote } from "../../text/words";
import { memoize } from "../../util/memoize";
import { loadDocument, type Place } from "../place";
import { dereference } from "../references";
import { namedSchemas } from "../schema/check";
import { OPENAPI_30_DRAFTS, OPENAPI_31_DRAFTS } from "../schema/drafts";
import { prepareSchema } from "../schema/validate";
import type { Content, Contract, DocumentedResponse, Operation, Parameter } from "./model";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];
const PATH_FIELDS = [...METHODS, "parameters", "servers", "summary", "description"];
const LOCATIONS = ["path", "query", "header", "cookie", "body", "formData"];
const SEPARATORS: Record<string, string> = {
  ssv: " ",
  tsv: "\t",
  pipes: "|",
  spaceDelimited: " ",
  pipeDelimited: "|",
};

function asObject(place: Place): Place {
  const target = dereference(place);
  // PHP writes an empty object as [].
  return isObject(target.value) || isEmptyContainer(target.value)
    ? target
    : target.fail("this must be an object");
}

const membersOf = (place: Place | undefined): Place[] => (place ? asObject(place).all() : []);
const withoutExtensions = (places: Place[]): Place[] =>
  places.filter(({ key }) => !key.startsWith("x-"));
const itemsOf = (place: Place | undefined): Place[] =>
  !place || Array.isArray(place.value) ? (place?.all() ?? []) : place.fail("this must be a list");
const toRange = (type: string): string => (type.split(";")[0] ?? "").trim().toLowerCase();

/** Every URL that a server entry can stand for. */
function serverUrls(server: Place): string[] {
  return membersOf(server.at("variables")).reduce(
    (urls, variable) => {
      const values = [variable.at("default"), ...itemsOf(variable.at("enum"))].flatMap((place) =>
        place ? [String(place.value)] : [],
      );
      return urls.flatMap((url) =>
        [...new Set(values)].map((value) => url.replaceAll(`{${variable.key}}`, () => value)),
      );
    },
    [server.text("url") ?? server.fail("a server needs a url")],
  );
}

class Reader {
  private readonly isSwagger: boolean;
  private readonly origins = new Set<string>();

  constructor(private readonly document: Place) {
    this.isSwagger = document.get("swagger") !== undefined;
  }

  contract(): Contract {
    const { document } = this;
    const version = String(document.get("swagger") ?? document.get("openapi") ?? "");
    if (!(this.isSwagger ? /^2(\.0)?$/ : /^3(\.[01](\.|$)|$)/).test(version)) {
      document.fail(
        `this must be Swagger 2.0 or OpenAPI 3.0 or 3.1, and its version is ${version ? quote(version) : "missing"}`,
      );
    }
    const paths = withoutExtensions(membersOf(document.at("paths")));
    if (!document.at("paths") && !version.startsWith("3.1")) document.fail('"paths" is missing');
    const rank = ({ template }: Operation): string =>
      template
        .split("/")
        .map((part) => (/^\{[^}]*\}$/.test(part) ? 2 : Number(part.includes("{"))))
        .join("");
    const ranked = paths
      .flatMap((path) => this.operationsOf(path))
      .map((operation) => ({ operation, rank: rank(operation) }));
    const operations = ranked
      .sort((a, b) => Number(a.rank > b.rank) - Number(a.rank < b.rank))
      .map(({ operation }) => operation);
    return {
      document,
      drafts: version.startsWith("3.1") ? OPENAPI_31_DRAFTS : OPENAPI_30_DRAFTS,
      operations,
      origins: [...this.origins],
    };
  }

  private operationsOf(path: Place): Operation[] {
    if (!path.key.startsWith("/")) path.fail("a path must start with /");
    const item = asObject(path);
    const stray = withoutExtensions(item.all()).find(({ key }) => !PATH_FIELDS.includes(key));
    stray?.fail(
      `${quote(stray.key)} is not a method.${didYouMean(stray.key, PATH_FIELDS)}`.replace(
        /[.?]$/,
        "",
      ),
    );
    return item
      .all()
      .filter(({ key }) => METHODS.includes(key))
      .map((place) => this.operation(path.key, item, place));
  }

  private operation(template: string, item: Place, written: Place): Operation {
    const place = asObject(written);
    const method = written.key.toUpperCase();
    const declared = [...itemsOf(item.at("parameters")), ...itemsOf(place.at("parameters"))]
      .map(asObject)
      .map((each) => this.parameter(each));
    // An operation's parameter overrides the path's.
    const parameters = [
      ...new Map(declared.map((each) => [`${each.location} ${each.name}`, each])).values(),
    ];
    const responses = withoutExtensions(membersOf(place.at("responses")));
    if (responses.length === 0 && !this.document.text("openapi")?.startsWith("3.1"))
      place.fail('an operation needs "responses"');
    return {
      name: `${method} ${template}`,
      method,
      template,
      place,
      basePaths: this.basePaths(
        place.at("servers") ?? item.at("servers") ?? this.document.at("servers"),
      ),
      parameters: parameters.filter(({ location }) => location !== "body"),
      body: this.requestBody(place, parameters),
      security: itemsOf(place.at("security") ?? this.document.at("security")).map((set) =>
        membersOf(set).map((each) => this.scheme(each)),
      ),
      responses: new Map(
        responses.map((response) => [
          this.statusKey(response),
          this.response(place, asObject(response)),
        ]),
      ),
    };
  }

  private basePaths(servers: Place | undefined): string[] {
    const { document } = this;
    const swaggerUrls = ["http", "https"].map(
      (scheme) => `${scheme}://${document.text("host") ?? ""}${document.text("basePath") ?? ""}`,
    );
    const urls = this.isSwagger ? swaggerUrls : itemsOf(servers).flatMap(serverUrls);
    for (const url of urls)
      if (splitUrl(url).authority && URL.canParse(url)) this.origins.add(new URL(url).origin);
    const paths = urls.map((url) =>
      splitUrl(url)
        .path.replace(/^\.?\/?/, "/")
        .replace(/\/+$/, ""),
    );
    return paths.length > 0 ? [...new Set(paths)] : [""];
  }

  private parameter(
    place: Place,
    name = place.text("name"),
    location = place.text("in"),
  ): Parameter {
    if (!name || !location || !LOCATIONS.includes(location))
      place.fail(`a parameter needs a "name", and one of ${LOCATIONS.join(", ")} as "in"`);
    const [content] = membersOf(place.at("content"));
    const style =
      place.text("style") ??
      place.text("collectionFormat") ??
      (this.isSwagger || ["path", "header"].includes(location) ? "simple" : "form");
    const repeatsName =
      ["query", "formData"].includes(location) &&
      (style === "multi" || (place.get("explode") ?? style === "form") === true);
    return {
      name,
      location,
      place,
      required: place.get("required") === true,
      schema: content?.at("schema") ?? place.at("schema") ?? (place.at("type") && place),
      separator: repeatsName ? undefined : (SEPARATORS[style] ?? ","),
      isJson: content?.key.includes("json"),
    };
  }

  private content(holder: Place): Content[] {
    return membersOf(holder.at("content")).map((place) => ({
      range: toRange(place.key),
      schema: place.at("schema"),
    }));
  }

  private swaggerContent(operation: Place, field: string, schema: Place | undefined): Content[] {
    const types = itemsOf(operation.at(field) ?? this.document.at(field)).map(({ value }) =>
      toRange(String(value)),
    );
    return (types.length > 0 ? types : ["*/*"]).map((range) => ({ range, schema }));
  }

  private requestBody(operation: Place, parameters: Parameter[]): Operation["body"] {
    const body = parameters.find(({ location }) => location === "body");
    if (body) return { ...body, content: this.swaggerContent(operation, "consumes", body.schema) };
    const written = operation.at("requestBody");
    const place = written && asObject(written);
    return (
      place && { place, required: place.get("required") === true, content: this.content(place) }
    );
  }

  private statusKey(response: Place): string {
    if (response.key === "default") return response.key;
    return /^[1-5](\d\d|XX)$/i.test(response.key)
      ? response.key.toUpperCase()
      : response.fail('a status must be like "200", "2XX" or "default"');
  }

  private response(operation: Place, place: Place): DocumentedResponse {
    const schema = place.at("schema");
    return {
      place,
      headers: membersOf(place.at("headers")).map((header) =>
        this.parameter(asObject(header), header.key, "header"),
      ),
      content:
        this.isSwagger && schema
          ? this.swaggerContent(operation, "produces", schema)
          : this.content(place),
    };
  }

  private scheme(requirement: Place): Place {
    const schemes =
      this.document.at("securityDefinitions") ??
      this.document.at("components")?.at("securitySchemes");
    return asObject(
      (schemes && asObject(schemes).at(requirement.key)) ??
        requirement.fail("there is no security scheme of this name"),
    );
  }
}

const contracts = new WeakMap<Place, Contract>();

export function readContract(file: string): Contract {
  const document = loadDocument(file);
  return memoize(contracts, document, () => new Reader(document).contract());
}

/** Reads every schema too, so that a broken one stops the run at its start. */
export function readWholeContract(file: string): Contract {
  const contract = readContract(file);
  const { drafts, operations, document } = contract;
  for (const { parameters, body, responses } of operations) {
    const sent = [...parameters, ...(body?.content ?? [])];
    const received = [...responses.values()].flatMap(({ headers, content }) => [
      ...headers,
      ...content,
    ]);
    for (const { schema } of [...sent, ...received])
      if (schema) prepareSchema(schema, drafts.response);
  }
  for (const schema of namedSchemas(document)) prepareSchema(schema, drafts.response);
  return contract;
}
