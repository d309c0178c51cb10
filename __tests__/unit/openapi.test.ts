import axios from "axios";
import { createApi, type RequestOptions } from "behat-api-jest";
import supertest from "supertest";
import { emptyProject } from "../support/project";
import { json, serve } from "../support/servers";

const files = emptyProject().write({
  "pet.yaml": `type: object
required: [id, name, password]
properties:
  id: { type: integer, readOnly: true }
  name: { type: string, nullable: true }
  password: { type: string, writeOnly: true }
  friend: { $ref: "pet.yaml" }`,
  "3.0.yaml": `openapi: 3.0.3
servers: [{ url: "https://pets.test/{version}", variables: { version: { default: v1, enum: [v1, v2] } } }]
components: { securitySchemes: { key: { type: apiKey, in: header, name: X-Key } } }
paths:
  /pets/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get:
      parameters:
        - { name: tags, in: query, explode: false, schema: { type: array, items: { enum: [a, b] } } }
        - { name: page, in: query, style: deepObject, schema: { type: object, properties: { size: { type: integer, maximum: 9 } } } }
      responses:
        2XX:
          headers: { X-Rate: { required: true, schema: { type: integer } } }
          content: { application/json: { schema: { $ref: "pet.yaml" } } }
        default: { content: { text/*: {} } }
    delete: { security: [{ key: [] }], responses: { 200: {}, 401: {} } }
  /pets/mine:
    get: { responses: { 418: {} } }
  /pets:
    post:
      requestBody:
        required: true
        content:
          application/json: { schema: { $ref: "pet.yaml" } }
          application/x-www-form-urlencoded: { schema: { required: [age], properties: { age: { type: integer } } } }
      responses: { 204: {}, 400: {} }`,
  "3.1.json": {
    openapi: "3.1.0",
    paths: {
      "/n": {
        get: {
          responses: {
            200: {
              content: {
                "application/problem+json": {
                  schema: { type: ["integer", "null"], exclusiveMinimum: 0 },
                },
              },
            },
          },
        },
      },
    },
  },
  "2.0.json": {
    swagger: "2.0",
    basePath: "/v1",
    produces: ["application/json"],
    definitions: {
      Pet: { required: ["name"], properties: { name: { type: "string", "x-nullable": true } } },
    },
    paths: {
      "/pets": {
        post: {
          parameters: [
            {
              name: "ids",
              in: "query",
              type: "array",
              collectionFormat: "pipes",
              items: { type: "integer" },
            },
            { name: "photo", in: "formData", type: "file", required: true },
          ],
          responses: { 200: { schema: { $ref: "#/definitions/Pet" } } },
        },
      },
    },
  },
});

type Answer = [status: number, body?: unknown, headers?: object];
const PET = { id: 1, name: null, friend: { id: 2, name: "Tom" } };
const RATE = { "X-Rate": "5" };
const PHOTO = { multipart: { photo: Buffer.from("x") } };
const PROBLEM = { "Content-Type": "application/problem+json" };

async function exchange(
  request: string,
  options: RequestOptions,
  [status, body = "", headers]: Answer,
) {
  const { baseUri } = await serve((_seen, response) => json(response, body, status, headers));
  const [method, url] = request.split(" ");
  return createApi({ baseUri }).request(method, url, options);
}

test.each<[string, string, RequestOptions, Answer]>([
  ["3.0.yaml", "GET /v2/pets/1?tags=a,b&page[size]=9", {}, [203, PET, RATE]],
  ["3.0.yaml", "GET /v1/pets/one", {}, [400, "no", { "Content-Type": "text/plain" }]],
  ["3.0.yaml", "GET /v1/pets/mine", {}, [418]],
  ["3.0.yaml", "GET /v1/cats", {}, [404]],
  ["3.0.yaml", "PUT /v1/pets", {}, [405]],
  ["3.0.yaml", "POST /v1/pets", { json: { name: "Tom", password: "x" } }, [204]],
  ["3.0.yaml", "POST /v1/pets", { form: { age: 3 } }, [204]],
  ["3.0.yaml", "POST /v1/pets", { json: [] }, [400]],
  ["3.0.yaml", "DELETE /v1/pets/1", {}, [401]],
  ["3.0.yaml", "DELETE /v1/pets/1", { headers: { "x-key": "k" } }, [200]],
  ["3.1.json", "GET /n", {}, [200, "null", PROBLEM]],
  ["2.0.json", "POST /v1/pets?ids=1|2", PHOTO, [200, { name: null }]],
])("%s allows %s with %j answered by %j", async (file, request, options, answer) => {
  expect(await exchange(request, options, answer)).toMatchOpenApi(files.path(file));
});

test.each<[string, string, RequestOptions, Answer, RegExp]>([
  [
    "3.0.yaml",
    "GET /pets/1",
    {},
    [200, PET, RATE],
    /GET \/pets\/1 is not documented.*nearest is GET \/v1\/pets/,
  ],
  ["3.0.yaml", "GET /v1/pets/mine", {}, [200, PET, RATE], /status +200 is not documented/],
  ["3.0.yaml", "GET /v1/pets/1", {}, [200, PET], /header X-Rate +missing/],
  [
    "3.0.yaml",
    "GET /v1/pets/1",
    {},
    [200, PET, { "X-Rate": "many" }],
    /header X-Rate +expected integer/,
  ],
  [
    "3.0.yaml",
    "GET /v1/pets/1",
    {},
    [200, PET, { ...RATE, "Content-Type": "text/html" }],
    /expected application\/json, received "text\/html"/,
  ],
  ["3.0.yaml", "GET /v1/pets/1", {}, [200, "", RATE], /is not JSON: it is empty/],
  [
    "3.0.yaml",
    "GET /v1/pets/1",
    {},
    [200, { ...PET, friend: { name: 1 } }, RATE],
    /friend.id +missing[^]*friend.name +expected string, received 1\n.*pet.yaml#\/properties\/name\/type/,
  ],
  [
    "3.0.yaml",
    "GET /v1/pets/1",
    {},
    [200, { ...PET, password: "x" }, RATE],
    /password +is writeOnly/,
  ],
  [
    "3.0.yaml",
    "GET /v1/pets/one?tags=c&page[size]=10",
    {},
    [200, PET, RATE],
    /answered 200 to a request that breaks[^]*path id[^]*query tags\[0\][^]*query page.size/,
  ],
  ["3.0.yaml", "POST /v1/pets", {}, [204], /request body +missing/],
  ["3.0.yaml", "POST /v1/pets", { json: { name: "Tom" } }, [204], /request body.password +missing/],
  [
    "3.0.yaml",
    "POST /v1/pets",
    { form: { age: "old" } },
    [204],
    /request body.age +expected integer/,
  ],
  [
    "3.0.yaml",
    "POST /v1/pets",
    { body: "{}" },
    [204],
    /request Content-Type +expected application\/json.*received none/,
  ],
  ["3.0.yaml", "DELETE /v1/pets/1", {}, [200], /no credentials for key/],
  [
    "3.0.yaml",
    "DELETE /v1/pets/1",
    { headers: { "x-key": "k" } },
    [200, PET],
    /body +none is documented/,
  ],
  ["3.1.json", "GET /n", {}, [200, "0", PROBLEM], /expected more than 0/],
  [
    "2.0.json",
    "POST /v1/pets?ids=1|b",
    {},
    [200, {}],
    /query ids\[1\][^]*formData photo +missing[^]*name +missing/,
  ],
])("%s refuses %s with %j answered by %j", async (file, request, options, answer, message) => {
  const response = await exchange(request, options, answer);
  expect(() => expect(response).toMatchOpenApi(files.path(file))).toThrow(message);
});

test("responses from axios and supertest are checked too", async () => {
  const { baseUri } = await serve(({ url }, response) =>
    json(response, url.endsWith("1") ? PET : {}, 200, RATE),
  );
  for (const get of [
    (url: string) => axios.get(url, { baseURL: baseUri, proxy: false }),
    (url: string) => supertest(baseUri).get(url),
  ]) {
    expect(await get("/v1/pets/1")).toMatchOpenApi(files.path("3.0.yaml"));
    expect(await get("/v1/pets/2")).not.toMatchOpenApi(files.path("3.0.yaml"));
  }
});
