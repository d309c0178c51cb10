import type { Place } from "../place";
import type { OpenApiDrafts } from "../schema/drafts";

/** What Swagger 2 and OpenAPI 3 have in common. */
export interface Contract {
  document: Place;
  drafts: OpenApiDrafts;
  /** Literal paths come before templates. */
  operations: Operation[];
  /** Paths whose operations cannot be told. They stand for any method. */
  unreadable: Operation[];
  /** What was left out of the list of operations, and why. */
  flaws: string[];
}

export interface Servers {
  /** In these and in `origins`, `{}` stands for a variable that may have any value. */
  basePaths: string[];
  origins: string[];
}

/** Each part is read on first use, so a flaw in it fails only the responses that reach it. */
export interface Operation {
  /** As in `GET /users/{id}`. */
  name: string;
  method: string;
  template: string;
  servers: Servers;
  place(): Place;
  request(): DocumentedRequest;
  /** By `200`, `2XX` or `default`. */
  responses(): Map<string, () => DocumentedResponse>;
}

export interface DocumentedRequest {
  parameters: Parameter[];
  body?: { place: Place; required: boolean; content: Content[] };
  /** Any one of these sets will do. Each member is a requirement, under its scheme's name. */
  security: Place[][];
}

/** How a list or an object is written as text. */
export interface Layout {
  style: string;
  explode: boolean;
}

export interface Parameter extends Layout {
  name: string;
  location: string;
  required: boolean;
  place: Place;
  schema?: Place;
  /** A parameter that has a media type instead of a style. */
  content?: Content;
}

export interface Content {
  /** A media type or a range such as `image/*`, with any parameters. */
  range: string;
  schema?: Place;
  /** The schema for each item of a sequence, such as a line of NDJSON. */
  itemSchema?: Place;
  /** The layouts of a form's fields. */
  encoding?: Place;
}

export interface DocumentedResponse {
  place: Place;
  headers: Parameter[];
  content: Content[];
}
