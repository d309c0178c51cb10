// The client that own steps and plain tests get, and the responses that it gives them.
import { inspect } from "node:util";
import { createApi } from "behat-api-jest";
import { engine } from "../support/engine";
import { feature, run } from "../support/run";
import { json, serve } from "../support/servers";

async function sentWith(options: object) {
  const { baseUri, requests } = await serve();
  await createApi({ baseUri }).post("/", options);
  return requests[0];
}

describe("requests", () => {
  test.each(["get", "post", "put", "patch", "delete", "head", "options"])(
    "%s() sends that method",
    async (name) => {
      const { baseUri, requests } = await serve();
      await createApi({ baseUri })[name]("/");
      expect(requests[0].method).toBe(name.toUpperCase());
    },
  );

  test.each([new URLSearchParams("a=1&a=2"), new Map([["a", [1n, 2n]]])])(
    "the fields of %p are sent",
    async (form) => expect(String((await sentWith({ form })).body)).toBe("a=1&a=2"),
  );

  test.each([
    [null, "null"],
    [false, "false"],
    ["", '""'],
  ])("the JSON %j is a body", async (json, body) => {
    expect(String((await sentWith({ json })).body)).toBe(body);
  });

  test.each<[object, string, string]>([
    [Buffer.from("x"), "f", "application/octet-stream"],
    [{ content: "x" }, "f", "application/octet-stream"],
    [{ content: "x", filename: "a.png" }, "a.png", "image/png"],
    [{ content: "x", filename: "a.png", type: "a/b" }, "a.png", "a/b"],
    [new Blob(["x"], { type: "a/b" }), "f", "a/b"],
    [{ path: __filename, filename: "b.txt", type: "a/b" }, "b.txt", "a/b"],
    [{ path: require.resolve("../../package.json") }, "package.json", "application/json"],
  ])("file part %# has its name and type", async (f, name, type) => {
    const { body, headers } = await sentWith({ multipart: { f } });
    const form = await new Response(body, { headers: headers as never }).formData();
    expect(form.get("f")).toMatchObject({ name, type });
  });

  test.each([
    [undefined, {}, "A URL must be a string, and this one is undefined."],
    ["/", "text", "The options of a request are an object"],
    ["/", null, "The options of a request are an object"],
    ["/", { body: { a: 1 } }, "The body option takes a string or bytes."],
    ["/", { json: () => 1 }, "The json option"],
    [
      "/",
      { qeury: {} },
      'Did you mean "query"? The options are json, form, multipart, body, query,',
    ],
  ])("%j with %j is an error", async (url, options, message) => {
    const { baseUri } = await serve();
    await expect(createApi({ baseUri }).post(url!, options as never)).rejects.toThrow(message);
  });

  const redirecting = () =>
    serve(({ url }, response) =>
      json(response, {}, url === "/old" ? 302 : 200, { Location: "/new", "Set-Cookie": "a=1" }),
    );

  test.each([
    [undefined, undefined, 200],
    [false, undefined, 302],
    [false, true, 200],
    [true, false, 302],
  ])("followRedirects %s, and %s for a call, gives %i", async (ofClient, ofCall, status) => {
    const api = createApi({ baseUri: (await redirecting()).baseUri, followRedirects: ofClient });
    expect((await api.get("/old", { followRedirects: ofCall })).status).toBe(status);
  });

  test.each([
    [undefined, undefined],
    [true, "a=1"],
  ])("with cookies: %s, the next call has the cookie %s", async (cookies, sent) => {
    const { baseUri, requests } = await redirecting();
    const api = createApi({ baseUri, cookies });
    await api.get("/");
    await api.get("/");
    expect(requests[1].headers.cookie).toBe(sent);
  });

  test("a client takes the configured options that it is not given", async () => {
    const { baseUri, requests } = await redirecting();
    const plain = `test("t", () => require("behat-api-jest").createApi({ timeout: 9000 }).get("/old"));`;
    const options = { baseUri, followRedirects: false, headers: { A: "1" } };
    const { stderr } = await run({ "a.test.js": plain }, options, {
      env: { BEHAT_API_DEBUG: "1" },
    });
    expect(requests).toMatchObject([{ url: "/old", headers: { a: "1" } }]);
    expect(stderr).toContain("302 Found");
  });
});

describe("responses", () => {
  async function responseTo(headers = {}, options = {}) {
    const { baseUri } = await serve((_, response) => json(response, { a: 1 }, 201, headers));
    const api = createApi({ baseUri, headers: { "X-Api-Key": "hush-hush" } });
    return api.post("/things", options);
  }

  test("have their status, their time and their request", async () => {
    expect({ ...(await responseTo({}, { body: "x" })) }).toMatchObject({
      status: 201,
      statusText: "Created",
      text: '{"a":1}',
      bytes: Buffer.from('{"a":1}'),
      durationMs: expect.any(Number),
      request: { method: "POST", url: expect.stringMatching(/things$/), body: Buffer.from("x") },
    });
  });

  test("have a request without a body if none was sent", async () => {
    expect((await responseTo()).request.body).toBeUndefined();
  });

  test("can be copied when their body cannot be decoded", async () => {
    const copy = { ...(await responseTo({ "Content-Encoding": "lzma" })) };
    expect(Object.keys(copy)).toEqual(["status", "statusText", "headers", "durationMs", "request"]);
  });

  test("print as the exchange, without secrets", async () => {
    expect(inspect(await responseTo())).toMatch(/things → 201 Created.*\n> X-Api-Key: \*\*\*/);
  });

  test("a failure hides the secrets in its URL", async () => {
    const { baseUri } = await serve((_, response) => response.destroy());
    await expect(createApi({ baseUri }).get("/?token=hush-hush")).rejects.toThrow(
      "token=*** failed",
    );
  });

  test("as() fails on a body that breaks the schema", async () => {
    const { baseUri } = await serve((_, response) => json(response, {}));
    const files = {
      "a.feature": feature({ S: "Then it is a pet" }),
      "api.json": { openapi: "3.1.0", components: { schemas: { Pet: { required: ["name"] } } } },
    };
    const steps = `Then("it is a pet", async ({ api }) => (await api.get("/", { contract: false })).as("Pet"));`;
    const { message } = await run(files, { baseUri, openapi: "api.json" }, { steps });
    expect(message("S")).toMatch(/The response body, as Pet,[^]*name/);
  });

  test.each([
    ["response.status", 2],
    ["response.statusText", 2],
    ["response.text", 3],
    ["response.bytes", 3],
    ["response.headers", 3],
  ])("under within, reading %s of an error ends the wait at request %i", async (read, total) => {
    const { baseUri, requests } = await serve((_, response) =>
      json(response, {}, requests.length === 2 ? 500 : 200),
    );
    let tries = 0;
    await run(
      feature({ S: 'When I request "/"\nThen within 60 seconds, it is read' }),
      { baseUri },
      {
        steps: ({ Then, expect }) =>
          Then("it is read", ({ response }) => {
            expect(response[read.slice("response.".length)]).toBeDefined();
            expect(++tries).toBeGreaterThan(1);
          }),
      },
    );
    expect(requests).toHaveLength(total);
  });
});

describe("forbiddenKeys", () => {
  async function get(type: string, body: string, headers = {}) {
    const { baseUri } = await serve((_, response) =>
      response.writeHead(200, { "Content-Type": type, ...headers }).end(body),
    );
    return createApi({ baseUri, forbiddenKeys: ["salt", "pin"] }).get("/");
  }
  const STREAM = "text/event-stream";
  const MALFORMED = "which stands in the malformed JSON of";

  test.each([
    ["text/plain", '{"a":[{"salt":1}]}', "not to expose salt"],
    ["text/plain", '\uFEFF{"salt":1}', "not to expose salt"],
    ["application/json", '{"salt"  :1,"pin":', `forbids salt, pin, ${MALFORMED} the response body`],
    ["application/json", '{"pin":', `forbids pin, ${MALFORMED}`],
    [STREAM, 'data: 1\n\nevent: b\ndata: {"salt":1}', 'the event "b" not to expose salt'],
    [STREAM, 'data:   [{"salt":', MALFORMED],
    [STREAM, 'data: 42["a",{"salt":1}]', MALFORMED],
    [STREAM, 'data: 42/chat,["a",{"salt":1}]', MALFORMED],
    [STREAM, 'data: 42/chat,17["a",{"salt":1}]', MALFORMED],
  ])("fails %s with %j", async (type, body, message) => {
    await expect(get(type, body)).rejects.toThrow(message);
  });

  test.each([
    ["application/json", '{"a":"salt"}'],
    ["application/json", '{"a":"salt",'],
    ["text/html", '<p>{"salt":1}</p>'],
    [STREAM, 'data: Write {"salt": 1} there\n\n'],
  ])("passes %s with %j", async (type, body) => {
    expect(await get(type, body)).toHaveProperty("status", 200);
  });

  test("fails a body that it cannot read", async () => {
    await expect(get("text/plain", "x", { "Content-Encoding": "lzma" })).rejects.toThrow(
      'The "forbiddenKeys" option cannot be checked.',
    );
  });

  test.each([
    ["application/json", '{"salt":"hush-hush"}'],
    [STREAM, 'data: {"salt":"hush-hush"}\n\n'],
  ])("hides the value in %s from then on", async (type, body) => {
    const { baseUri } = await serve(({ url }, response) =>
      url === "/leak"
        ? response.writeHead(200, { "Content-Type": type }).end(body)
        : response.end("it is hush-hush"),
    );
    const source = feature({
      leak: 'When I request "/leak"',
      later: 'When I request "/"\nThen the response code is 500',
    });
    const { message } = await run(source, { baseUri, forbiddenKeys: ["salt"] });
    expect(message("later")).toContain("it is ***");
  });
});

describe("the warning", () => {
  const load = (name: string) => engine<Record<string, CallableFunction>>(`client/${name}`);

  test("of ignored options names each, under a key of its own", () => {
    const warnOnce = jest.fn();
    const openapi = { path: "o.json", checkSecurity: true, minCoverage: 1 };
    load("standalone-checks").warnOfIgnoredOptions({ warnOnce }, { openapi, users: undefined });
    expect([...new Map(warnOnce.mock.calls).values()]).toEqual([
      expect.stringContaining('"openapi.checkSecurity"'),
      expect.stringContaining('"openapi.minCoverage"'),
    ]);
  });

  test("of misspelt forbidden keys names each, and none that is forbidden too", async () => {
    const { baseUri } = await serve((_, response) =>
      json(response, { password: 1, passport: 2, api_secret: 3 }),
    );
    const forbiddenKeys = ["pasword", "pasport", "apiSecret", "api_secret"];
    const { stderr } = await run(feature({ S: 'When I request "/"' }), { baseUri, forbiddenKeys });
    expect(stderr.match(/(?<="forbiddenKeys" has ")\w+/g)).toEqual(["pasword", "pasport"]);
  });
});

test.each([
  ["GET", 200, [], true],
  ["GET", 299, [], true],
  ["GET", 101, [], false],
  ["GET", 300, [], false],
  ["POST", 200, [], false],
  ["GET", 200, ["@no-contract"], false],
])(
  "checkSecurity repeats a %s that got %i, with the tags %j: %s",
  (method, status, tags, repeats) => {
    const { checkSecurity } = engine<Record<string, CallableFunction>>("client/check-security");
    const prober = engine<{ probeSecurity(): unknown }>("contracts/openapi/security-probe");
    const probe = jest.spyOn(prober, "probeSecurity").mockReturnValue("probed");
    const suite = { settings: { openapi: { checkSecurity: true } } };
    const outcome = checkSecurity({ request: { method }, status }, suite, { tags });
    probe.mockRestore();
    expect(outcome === "probed").toBe(repeats);
  },
);
