import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inspectExchange } from "../../../src/contracts/openapi/check";
import { contractIn } from "../../../src/contracts/openapi/read";
import { parseDocument } from "../../../src/contracts/place";
import { HeaderList } from "../../../src/http/headers";
import { HttpResponse } from "../../../src/http/messages";

export const BASE = "http://localhost:8080";
export const STRING = { type: "string" };
export const INTEGER = { type: "integer" };
export const NULL = { type: "null" };
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const list = (items: object) => ({ type: "array", items });
export const object = (properties: object, required?: string[], more?: object) => ({
  type: "object",
  properties,
  required,
  ...more,
});

const textOf = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value));

/** A string is JSON as it is written. */
export const place = (value: unknown) =>
  parseDocument(textOf(value), { file: "/nowhere/doc.json", name: "doc" }, false);

export function folderWith(files: Record<string, unknown>) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "baj-contracts-")));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), textOf(content));
  }
  return folder;
}

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true })));

export interface Exchange {
  /** As in `GET /x`. */
  request?: string;
  sentHeaders?: Record<string, string | string[]>;
  sent?: unknown;
  status?: number;
  type?: string;
  headers?: Record<string, string | string[]>;
  body?: unknown;
}

export function responseTo(given: Exchange = {}) {
  const { request = "GET /x", sent, status = 200, body = "" } = given;
  const { type = given.body === undefined ? "" : "application/json" } = given;
  const [method, url] = request.split(" ");
  const sentType = sent === undefined ? {} : { "Content-Type": "application/json" };
  return new HttpResponse({
    status,
    statusText: "",
    headers: HeaderList.from({ ...(type && { "Content-Type": type }), ...given.headers }),
    bytes: Buffer.from(textOf(body)),
    durationMs: 0,
    request: {
      method,
      url: url.startsWith("/") ? BASE + url : url,
      headers: HeaderList.from({ ...sentType, ...given.sentHeaders }),
      body: sent === undefined ? undefined : { bytes: Buffer.from(textOf(sent)) },
    },
  });
}

export const contract = (document: object) => contractIn(place({ openapi: "3.1.0", ...document }));

export const findingsOf = (document: object, exchange?: Exchange, mount?: object) =>
  inspectExchange(contract(document), responseTo(exchange), { baseUri: BASE, ...mount }).findings;

/** One line for each finding, without the place that it cites. Empty if all is well. */
export function problems(document: object, exchange?: Exchange, mount?: object) {
  return findingsOf(document, exchange, mount)
    .map(
      ({ path, message, isUnchecked }) =>
        `${isUnchecked ? "unchecked" : path}: ${message.split("\n")[0]}`,
    )
    .join("\n");
}

/** A document with one operation, whatever the method of the request. */
export function withOperation(operation: object, more: object = {}, template = "/x") {
  const whole = { responses: { 200: {} }, ...operation };
  return { paths: { [template]: { get: whole, post: whole } }, ...more };
}

export const answering = (content: object, more?: object) =>
  withOperation({ responses: { 200: { content } } }, more);

export const asJson = (schema: object) => ({ "application/json": { schema } });
