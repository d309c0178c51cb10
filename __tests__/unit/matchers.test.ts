import axios from "axios";
import { createApi, defineMatcher } from "behat-api-jest";
import supertest from "supertest";
import { json, serve } from "../support/servers";

const BODY =
  '{"id": 7, "tags": ["a", "b"], "owner": {"name": "Zoë", "salt": "pepper"}, "gone": null}';
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  server = await serve(({ url }, response) =>
    json(response, { "/big": '{"id": 9007199254740993}', "/text": "words" }[url] ?? BODY, 201, {
      ETag: "v1",
    }),
  );
});

const clients = {
  ours: (path: string) => createApi({ baseUri: server.baseUri }).get(path),
  axios: (path: string) => axios.get(server.baseUri + path, { proxy: false }),
  supertest: (path: string) => supertest(server.baseUri).get(path),
  fetch: (path: string) => fetch(server.baseUri + path),
};

function messageOf(check: () => void) {
  try {
    check();
  } catch (error) {
    return (error as Error).message.replace(/\x1b\[\d+m/g, "");
  }
  throw new Error(`This passed: ${check}`);
}

test.each(Object.keys(clients))("status and headers of a response from %s", async (client) => {
  const response = await clients[client]("/");
  for (const expected of [201, "success", "2xx"] as const) expect(response).toHaveStatus(expected);
  for (const expected of ["v1", /^v\d$/, expect.stringContaining("1")])
    expect(response).toHaveHeader("etag", expected);
  expect(response).not.toHaveStatus("client error");
  expect(response).not.toHaveHeader("Location");
  expect(messageOf(() => expect(response).toHaveStatus(200))).toContain(
    "Expected the status to be 200, but it is 201 Created.",
  );
  expect(messageOf(() => expect(response).not.toHaveStatus("success"))).toContain(
    "Expected the status not to be 2xx (success), but it is 201",
  );
  expect(messageOf(() => expect(response).toHaveHeader("ETag", "v2"))).toContain(
    'Expected the ETag header to be "v2", but it is "v1".',
  );
  expect(messageOf(() => expect(response).toHaveHeader("Vary", ""))).toContain("it is missing");
});

test.each(["ours", "axios", "supertest", "a plain value"])("the JSON of %s", async (client) => {
  const received = client in clients ? await clients[client]("/") : JSON.parse(BODY);
  expect(received).toContainJson({ tags: ["b"], owner: { name: "Zoë" }, gone: null });
  expect(received).toHaveJsonNode("owner.name", "Zoë");
  expect(received).toHaveJsonNode("$.gone");
  expect(received).toMatchJsonSchema({ required: ["id"] });
  expect(received).not.toExposeKeys(["password"]);
  expect(messageOf(() => expect(received).toContainJson({ id: "7", name: 1 }))).toMatch(
    /differs in 2 places:\n +id +expected "7", received 7\n +name +missing/,
  );
  expect(messageOf(() => expect(received).not.toContainJson({ id: 7 }))).toContain(
    'not to contain {"id":7}, but it does.',
  );
  expect(messageOf(() => expect(received).toHaveJsonNode("tags", ["a"]))).toContain(
    "expected 1 item, received 2",
  );
  expect(messageOf(() => expect(received).toHaveJsonNode("owner.age"))).toContain(
    "owner has: name, salt",
  );
  expect(
    messageOf(() => expect(received).toMatchJsonSchema({ properties: { id: { const: 8 } } })),
  ).toMatch(/id +expected 8, received 7/);
  expect(messageOf(() => expect(received).not.toExposeKeys(["salt"]))).toMatch(
    /in 1 place: owner.salt\.$/,
  );
});

test("toContainJson takes the matcher functions of both versions, one's own, and Jest's", async () => {
  defineMatcher("even", (value) => Number(value) % 2 === 0);
  const response = await clients.ours("/");
  const holding = [
    { tags: "@length(2)" },
    { tags: "@arrayMinLength(1)" },
    { "tags[1]": "<re>/b/</re>" },
    { id: "@gt(6)" },
    { tags: expect.any(Array) },
    { tags: [expect.stringMatching("b")] },
    { owner: expect.objectContaining({ name: "Zoë" }) },
  ];
  for (const subset of holding) expect(response).toContainJson(subset);
  for (const subset of [
    { id: "@even()" },
    { id: expect.any(String) },
    { absent: expect.anything() },
    { tags: {} },
    { tags: ["@regExp(/a/)"] },
  ])
    expect(response).not.toContainJson(subset);
});

test("toContainJson nests in other matchers", () => {
  expect([1, { a: 1, b: 2 }]).toEqual(expect.arrayContaining([expect.toContainJson({ a: 1 })]));
  expect({ item: { a: 1 } }).toEqual({ item: expect.not.toContainJson({ a: 2 }) });
  expect({ item: { a: 1 } }).not.toEqual({ item: expect.toContainJson({ a: 2 }) });
});

test("an asymmetric matcher passes over values that it cannot read", async () => {
  const mixed = [null, "a", { run() {} }, await clients.ours("/text"), await clients.ours("/")];
  expect(mixed).toContainEqual(expect.toContainJson({ id: 7 }));
  expect(mixed).toContainEqual(expect.toHaveStatus(201));
  expect(mixed).not.toContainEqual(expect.toContainJson({ id: 8 }));
  expect([null]).not.toContainEqual(expect.not.toHaveStatus(500));
});

test.each([
  [() => expect.toContainJson({ id: undefined }), "it has undefined"],
  [() => expect.toContainJson(7 as never), "The subset must be an object"],
  [() => expect.not.toContainJson({ id: undefined }), "it has undefined"],
  [() => expect.toContainJson({ owner: expect.toHaveJsonNode("a[") }), "a["],
  [() => expect.toHaveStatus(2000), "2000"],
  [() => expect.toHaveHeader("No Name"), "is not a valid header name"],
  [() => expect.toHaveJsonNode("tags.0"), "tags[0]"],
  [() => expect.toMatchJsonSchema("missing.json"), "missing.json"],
  [() => expect.toMatchOpenApi(), "Name an OpenAPI document"],
  [() => expect.toExposeKeys([]), "at least one key"],
])("a wrong asymmetric matcher fails under .not too: %#", async (matcher, reason) => {
  const response = await clients.ours("/");
  expect(messageOf(() => expect([response]).not.toEqual([matcher()]))).toContain(reason);
  expect(messageOf(() => expect([response]).toEqual([matcher()]))).toContain(reason);
});

test("an asymmetric matcher refuses a response that was not awaited", async () => {
  const pending = clients.ours("/");
  expect(messageOf(() => expect([pending]).not.toEqual([expect.toHaveStatus(201)]))).toContain(
    'Put "await" before it',
  );
  await pending;
});

test("a large integer is never equal to its neighbour", async () => {
  for (const response of [await clients.ours("/big"), await clients.supertest("/big")]) {
    expect(response).toContainJson({ id: 9007199254740993n });
    const checks = [
      () => expect(response).toContainJson({ id: 9007199254740992 }),
      () => expect(response).toHaveJsonNode("id", 9007199254740992n),
      () =>
        expect(response).toMatchJsonSchema({ properties: { id: { const: 9007199254740992n } } }),
    ];
    for (const check of checks)
      expect(messageOf(check)).toContain("expected 9007199254740992, received 9007199254740993");
  }
  const rounded = await clients.axios("/big");
  expect(messageOf(() => expect(rounded).toContainJson({ id: 9007199254740992 }))).toContain(
    "axios has rounded",
  );
});

test.each([
  ["toHaveStatus", () => 200, [200], "must be a response"],
  ["toHaveStatus", () => clients.ours("/"), [2000], "is not a status code"],
  ["toHaveHeader", () => undefined, ["a"], "must be a response"],
  ["toHaveHeader", () => clients.ours("/"), ["ETag", undefined], "it has undefined"],
  ["toContainJson", () => "text", [{ a: 1 }], "must be a response, an object or a list"],
  ["toContainJson", () => ({ a: 1 }), [{ b: undefined }], "it has undefined at b"],
  ["toContainJson", () => ({ a: 1 }), [{ a: "@regExp(x)" }], "needs delimiters"],
  ["toContainJson", () => clients.ours("/text"), [{ a: 1 }], "it is not JSON"],
  ["toContainJson", () => clients.fetch("/"), [{ id: 7 }], "expect(await response.json())"],
  ["toHaveJsonNode", () => null, ["a"], "must be a response, an object or a list"],
  ["toMatchJsonSchema", () => ({}), ["nowhere.json"], "there is no such file"],
  ["toMatchOpenApi", () => clients.ours("/"), [], "Name an OpenAPI document"],
  ["toExposeKeys", () => ({}), [[]], "at least one key"],
])("%s fails with and without .not on wrong input: %#", async (matcher, receive, args, message) => {
  const received = await receive();
  expect(messageOf(() => expect(received)[matcher](...args))).toContain(message);
  expect(messageOf(() => expect(received).not[matcher](...args))).toContain(message);
});

test("a forgotten await is named", () => {
  expect(messageOf(() => expect(Promise.resolve({})).not.toContainJson({ a: 1 }))).toContain(
    'Put "await" before it',
  );
});

test("JSON nested to the limit is compared and explained", () => {
  const nest = (wrap: (inner: unknown) => unknown, core: unknown) =>
    Array.from({ length: 1000 }).reduce(wrap, core) as object;
  for (const wrap of [(inner: unknown) => [inner], (inner: unknown) => ({ a: inner })]) {
    expect(nest(wrap, 1)).toContainJson(nest(wrap, 1));
    expect(messageOf(() => expect(nest(wrap, 1)).toContainJson(nest(wrap, 2)))).toContain(
      "differs in 1 place",
    );
  }
});

test("a token that another client sent is hidden where the server echoes it", async () => {
  const { baseUri } = await serve(({ headers }, response) =>
    json(response, { said: headers["x-api-key"] }),
  );
  const responses = [
    await axios.get(baseUri, { proxy: false, headers: { "X-Api-Key": "sent-by-axios" } }),
    await supertest(baseUri).get("/").set("X-Api-Key", "sent-by-supertest"),
  ];
  for (const response of responses)
    expect(messageOf(() => expect(response).toHaveStatus(404))).toContain('{"said":"***"}');
});

test.each([
  ["toContainJson", [{ role: "@regexp(/adm/)" }], "Did you mean @regExp(/adm/)?"],
  ["toContainJson", [{ "items[0].pin": 1 }], "is read as one key"],
  ["toContainJson", [[{ pin: 1 }]], "no object contains a list"],
  ["toHaveJsonNode", ["items[*].pin"], "$.items[*].pin"],
  ["toHaveJsonNode", ["role", "@regexp(/adm/)"], "Did you mean @regExp(/adm/)?"],
  ["toHaveJsonNode", ["items", [{ pin: "@gt(0)" }]], "but it does"],
  ["toExposeKeys", [["items.pin"]], 'Write "pin"'],
])(".not.%s(...%j) does not pass by accident", (matcher, args, message) => {
  const value = { role: "admin", items: [{ pin: 1 }] };
  expect(messageOf(() => expect(value).not[matcher](...args))).toContain(message);
});

test(".not.toHaveHeader looks at each line, and needs a name and a value that can be", async () => {
  const { baseUri } = await serve((_, response) =>
    response.setHeader("Set-Cookie", ["a=1", "debug=1"]).end(),
  );
  const response = await createApi({ baseUri }).get("/");
  expect(response).not.toHaveHeader("Set-Cookie", /^admin=/);
  expect(messageOf(() => expect(response).not.toHaveHeader("Set-Cookie", /^debug=/))).toContain(
    "not to match /^debug=/",
  );
  expect(messageOf(() => expect(response).not.toHaveHeader("Set-Cookie:"))).toContain(
    "is not a valid header name",
  );
  expect(messageOf(() => expect(response).not.toHaveHeader("Set-Cookie", null!))).toContain(
    "must be a string",
  );
});

test("a response of a strict client is compared strictly", async () => {
  const response = await createApi({ baseUri: server.baseUri, dialect: "strict" }).get("/");
  expect(await clients.ours("/")).toContainJson({ tags: [] });
  for (const subset of [{ tags: [] }, { owner: {} }, { tags: ["a", "a"] }, { tags: [/a/, "a"] }])
    expect(response).not.toContainJson(subset);
  expect(response).toContainJson({ tags: [expect.any(String), "@regExp(/a/)"] });
  expect(response).toHaveJsonNode("tags", ["a", "@regExp(/b/)"]);
  expect(messageOf(() => expect(response).toContainJson({ id: "@gte(7)" }))).toContain(
    'For the string itself, write "@@gte(7)"',
  );
});
