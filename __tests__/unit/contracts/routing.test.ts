import { findRoute, isContractOrigin } from "../../../src/contracts/openapi/routing";
import {
  answering,
  asJson,
  BASE,
  contract,
  findingsOf,
  problems,
  responseTo,
  withOperation,
} from "./support";

const ok = { responses: { 200: {} } };
const paths = {
  "/pets/{id}": { get: ok, query: ok, additionalOperations: { COPY: ok } },
  "/pets/{id}.json": { get: ok },
  "/pets/mine": { get: ok },
  "/": { get: ok },
};
const route = (request: string, more: object = {}, mount: object = {}) =>
  findRoute(contract({ paths, ...more }), responseTo({ request }).request, {
    baseUri: BASE,
    ...mount,
  });

test.each([
  ["GET /pets/1", "GET /pets/{id}"],
  ["GET /pets/mine", "GET /pets/mine"],
  ["GET /pets/1.json", "GET /pets/{id}.json"],
  ["GET /pets/a%2Fb", "GET /pets/{id}"],
  ["GET /pets/a/b", undefined],
  ["GET /pets/", undefined],
  ["HEAD /pets/1", "GET /pets/{id}"],
  ["QUERY /pets/1", "QUERY /pets/{id}"],
  ["COPY /pets/1", "COPY /pets/{id}"],
  ["PUT /pets/1", undefined],
])("%s is %s", (request, name) => {
  expect(route(request)?.operation.name).toBe(name);
});

test("a path's values are decoded once", () => {
  expect(route("GET /pets/a%2Fb%2525%20")?.pathValues.get("id")).toBe("a/b%25 ");
});

const variable = (url: string, v: object) => ({ servers: [{ url, variables: { v } }] });

test.each<[object, object, string, string]>([
  [{ servers: [{ url: "https://pets.test/v1/" }] }, {}, "/v1/pets/1", "/pets/1"],
  [{ servers: [{ url: "/v1" }] }, {}, "/v1", "/v1pets/1"],
  [variable("/{v}", { default: "a", enum: ["a", "b"] }), {}, "/b/pets/1", "/c/pets/1"],
  [variable("/{v}/api", { default: "demo" }), {}, "/acme/api/pets/1", "/a/b/api/pets/1"],
  [variable("{v}/v1", { default: "https://pets.test" }), {}, "/v1/pets/1", "/a/v1/pets/1"],
  [{ swagger: "2.0", openapi: undefined, basePath: "/v1" }, {}, "/v1/pets/1", "/pets/1"],
  [{ servers: [{ url: "/v1" }] }, { baseUri: `${BASE}/app/v1` }, "/app/v1/pets/1", "/app/pets/1"],
  [{ servers: [{ url: "/v1" }] }, { basePath: "/api/" }, "/api/pets/1", "/v1/pets/1"],
  [{ servers: [{ url: "/v1" }] }, { basePath: "/" }, "/pets/1", "/v1/pets/1"],
])("with %j and %j, %s is documented and %s is not", (more, mount, inside, outside) => {
  expect(route(`GET ${inside}`, more, mount)).toBeDefined();
  expect(route(`GET ${outside}`, more, mount)).toBeUndefined();
});

test.each([
  ["http://localhost:8080/x", true],
  ["http://127.0.0.1:8080/x", true],
  ["http://[::1]:8080/x", true],
  ["http://127.0.0.1:8081/x", false],
  ["https://localhost:8080/x", false],
  ["https://acme.pets.test/x", true],
  ["https://acme.pets.test.other.test/x", false],
])("%s belongs to the API: %s", (url, expected) => {
  const document = contract({ paths, ...variable("https://{v}.pets.test", { default: "demo" }) });
  expect(isContractOrigin(document, url, { baseUri: BASE })).toBe(expected);
});

test("only 404 and 405 may answer an undocumented operation", () => {
  const statuses = [200, 301, 400, 401, 403, 404, 405, 422, 500];
  const allowed = statuses.filter(
    (status) => !problems(withOperation({}), { request: "GET /y", status }),
  );
  expect(allowed).toEqual([404, 405]);
  expect(findingsOf(withOperation({}), { request: "GET /y" })).toMatchObject([
    {
      kinds: ["undocumented-operation"],
      message: expect.stringContaining("the nearest is GET /x"),
    },
  ]);
});

test("a HEAD has its GET's statuses, and no body", () => {
  const document = answering(asJson({ required: ["id"] }));
  expect(problems(document, { request: "HEAD /x" })).toBe("");
  expect(problems(document, { request: "HEAD /x", status: 500 })).toMatch(
    /^status: 500 is not documented/,
  );
});
