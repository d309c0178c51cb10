import type { Place } from "../place";
import type { OpenApiDrafts } from "../schema/drafts";

/** What Swagger 2 and OpenAPI 3 have in common. */
export interface Contract {
  document: Place;
  drafts: OpenApiDrafts;
  /** Literal paths come before templates. */
  operations: Operation[];
  /** The origins of the servers that the document names. */
  origins: string[];
}

export interface Operation {
  /** As in `GET /users/{id}`. */
  name: string;
  method: string;
  template: string;
  basePaths: string[];
  place: Place;
  parameters: Parameter[];
  body?: { place: Place; required: boolean; content: Content[] };
  /** Any one of these sets of schemes will do. */
  security: Place[][];
  /** By `200`, `2XX` or `default`. */
  responses: Map<string, DocumentedResponse>;
}

export interface Parameter {
  name: string;
  location: string;
  required: boolean;
  place: Place;
  schema?: Place;
  /** What parts the items of a list. Without one, each item repeats the name. */
  separator?: string;
  isJson?: boolean;
}

export interface Content {
  /** A media type or a range such as `image/*`. */
  range: string;
  schema?: Place;
}

export interface DocumentedResponse {
  place: Place;
  headers: Parameter[];
  content: Content[];
}
