// The manual's pages, and the examples on them.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./project";

export const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
export const read = (file: string) => fs.readFileSync(path.join(ROOT, file), "utf8");

/** The examples, by the file name in their first line or in their fence. */
export function filesIn(markdown: string): Record<string, string> {
  const blocks = markdown.matchAll(/^```(?:gherkin|ts|js|\w+ title="(.*)")\n([^]*?)^```/gm);
  return Object.fromEntries(
    Array.from(blocks, ([, title, text]) => [title ?? /^(?:#|\/\/) (\S+)\n/.exec(text)?.[1], text]),
  );
}

export const filesOn = (page: string) => filesIn(read(page));

/** Its examples need database servers, and run in ../databases/guide.test.ts. */
export const DATABASE_GUIDE = "docs/database.md";

export const EXAMPLE_PAGES = PAGES.filter(
  (page) => page !== DATABASE_GUIDE && Object.keys(filesOn(page)).length > 0,
);

const book = { content: { "application/json": { schema: { $ref: "#/components/schemas/Book" } } } };
const any = { responses: { "2XX": { content: { "application/json": {} } } } };
const OPENAPI = {
  openapi: "3.1.0",
  paths: {
    "/login": { post: any },
    "/events": { get: { responses: { 200: { content: { "text/event-stream": {} } } } } },
    "/books": { get: any, post: { responses: { 201: book } } },
    "/books/{id}": { get: { responses: { 200: book } }, delete: any },
  },
  components: {
    schemas: {
      Book: { type: "object", required: ["title"], properties: { title: { type: "string" } } },
    },
  },
};

/** What the examples take for granted. */
export const OTHER_FILES = {
  "openapi.yaml": OPENAPI,
  "app.js": `module.exports = require(${JSON.stringify(path.join(__dirname, "accounts-api.js"))});`,
  "server.js": read("__tests__/support/books-api.js"),
};
