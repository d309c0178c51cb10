import { feature, project, run } from "../support/run";
import { json, serve } from "../support/servers";

type Reply = [status: number, body: unknown];

/** Gives these responses one after another. The last one repeats. */
const inTurn = (...replies: Reply[]) =>
  serve((_seen, response) => {
    const [status, body] = replies.length > 1 ? replies.shift()! : replies[0];
    json(response, body, status);
  });

const steps = `
  Then("the lock is gone", ({ response }) => expect(response.json().lock).toBeUndefined());
  Then("the lock is not there", ({ response }) => expect(response).not.toContainJson({ lock: 1 }));
  Then("no lock exists", ({ step }) => step('the JSON node "lock" should not exist'));
  Then("it is gone", ({ response }) => expect(response.status).toBe(404));
  Then("it says so", ({ response }) => expect(response).toContainJson({ error: "gone" }));
  Then("I fetch it", ({ api }) => api.get("/a"));
  Then("I fetch it carefully", ({ api }) => expect(api.get("/a")).resolves.toBeDefined());
  Then("a new response has no lock", async ({ request }) =>
    expect((await request.send("GET", "/a")).json().lock).toBeUndefined());
  Then("b has no lock", async ({ api }) => expect(await api.get("/b")).not.toHaveJsonNode("lock"));
  Then("b is gone", async ({ api }) => expect((await api.get("/b")).status).toBe(404));
  Then("I forget to wait", ({ step }) => void step("the response status code should be 200"));
  Then("I misspell a step", ({ step }) => step("no such step"));`;

const within = (check: string, options: object, seconds = 60) =>
  run(
    feature({ S: `When I send a GET request to "/a"\nThen within ${seconds} seconds, ${check}` }),
    { dialect: "strict", ...options },
    { steps },
  );

describe("an error response after a good one", () => {
  test.each([
    'the JSON node "lock" should not exist',
    'the response should not contain "lock"',
    'the JSONPath "$.lock" should select 0 nodes',
    'the JSON node "root" should have 0 elements',
    "the response body is an empty JSON object",
    "the response status code should not be 202",
    "the lock is gone",
    "the lock is not there",
    "no lock exists",
  ])("does not satisfy: %s", async (check) => {
    const { baseUri, requests } = await inTurn([202, { lock: 1 }], [500, {}], [200, {}]);
    expect((await within(check, { baseUri })).passed).toEqual(["S"]);
    expect(requests).toHaveLength(3);
  });

  test.each([
    "the response status code should be 404",
    'the JSON node "error" should be equal to "gone"',
    "it is gone",
    "it says so",
  ])("satisfies: %s", async (check) => {
    const { baseUri } = await inTurn([200, { lock: 1 }], [404, { error: "gone" }]);
    expect((await within(check, { baseUri })).passed).toEqual(["S"]);
  });

  describe("to an own step's request", () => {
    const answering = (...replies: Reply[]) =>
      serve(({ url }, response) => {
        const [status, body] = url === "/b" ? replies.shift()! : [200, {}];
        json(response, body, status);
      });

    test("does not satisfy a negative check", async () => {
      const { baseUri, urls } = await answering([200, { lock: 1 }], [500, {}], [200, {}]);
      expect((await within("b has no lock", { baseUri })).passed).toEqual(["S"]);
      expect(urls().filter((url) => url === "/b")).toHaveLength(3);
    });

    test("satisfies a check of its status", async () => {
      const { baseUri } = await answering([200, {}], [404, {}]);
      expect((await within("b is gone", { baseUri })).passed).toEqual(["S"]);
    });
  });

  test("is named in the failure", async () => {
    const { baseUri } = await inTurn([200, { lock: 1 }], [400, {}]);
    const result = await within("a new response has no lock", { baseUri }, 0);
    expect(result.message("S")).toContain(
      "The request got 400 Bad Request, and the first one got 200.",
    );
  });
});

test("an error response after another satisfies a negative check", async () => {
  const { baseUri } = await inTurn([400, { lock: 1 }], [409, {}]);
  expect((await within("the lock is gone", { baseUri })).passed).toEqual(["S"]);
});

describe("what waiting cannot mend fails at once", () => {
  test.each(['the JSON node "ok" should exist', "I fetch it", "I fetch it carefully"])(
    "a forbidden key, in: %s",
    async (check) => {
      const { baseUri } = await inTurn([200, {}], [200, { salt: "abcdefgh" }], [200, { ok: 1 }]);
      const result = await within(check, { baseUri, forbiddenKeys: ["salt"] });
      expect(result.message("S")).toContain('The "forbiddenKeys" option forbids it.');
    },
  );

  test("a forbidden key in an event", async () => {
    const { baseUri } = await serve((_seen, response) =>
      response
        .writeHead(200, { "Content-Type": "text/event-stream" })
        .write('event: a\ndata: {"salt":"abcdefgh"}\n\nevent: a\ndata: {}\n\n'),
    );
    const S = `When I open the event stream "/a"
      Then within 60 seconds, the stream should send the event "a"`;
    const result = await run(feature({ S }), { baseUri, forbiddenKeys: ["salt"] });
    expect(result.message("S")).toContain('The "forbiddenKeys" option forbids it.');
  });

  test("a contract violation in an own step", async () => {
    const { baseUri } = await inTurn([200, {}], [201, {}], [200, {}]);
    const paths = {
      "/a": { get: { responses: { 200: { description: "", content: { "*/*": {} } } } } },
    };
    const files = {
      "a.feature": feature({ S: 'When I request "/a"\nThen within 60 seconds, I fetch it' }),
      "o.json": JSON.stringify({ openapi: "3.1.0", info: { title: "t", version: "1" }, paths }),
    };
    const result = await run(files, { baseUri, openapi: "o.json" }, { steps });
    expect(result.message("S")).toMatch(/201 is not documented|not document/);
  });

  test.each([
    ["I forget to wait", 'Put "await" before it.'],
    ["I misspell a step", "Undefined step: no such step"],
  ])("%s", async (check, message) => {
    const { baseUri, requests } = await inTurn([200, {}]);
    expect((await within(check, { baseUri })).message("S")).toContain(message);
    expect(requests).toHaveLength(1);
  });
});

describe("a response that comes after the time is up", () => {
  test("does not pass", async () => {
    const { baseUri, requests } = await serve((_seen, response) => {
      if (requests.length === 1) json(response, {});
      else setTimeout(() => json(response, { ok: 1 }), 250);
    });
    const result = await within('the JSON node "ok" should exist', { baseUri }, 0.2);
    expect(result.failed).toEqual(["S"]);
  });

  test("is said to be late, also in an own step", async () => {
    const { baseUri } = await inTurn([200, {}]);
    expect((await within("I fetch it", { baseUri }, 0)).message("S")).toMatch(
      /The response that passes came after [\d.]+ seconds?, which is not within 0 seconds\./,
    );
  });
});

describe.each(["the response should match its snapshot", "the state matches its snapshot"])(
  "all tries use one snapshot in: %s",
  (check) => {
    async function recorded(seconds: number, ...later: string[]) {
      const { baseUri } = await inTurn(
        ...["done", ...later].map((state): Reply => [200, { state }]),
      );
      const S = `When I request "/a"\nThen within ${seconds} seconds, ${check}`;
      const suite = project({ "a.feature": feature({ S }) }, { baseUri }).withSteps(
        'Then("the state matches its snapshot", ({ response }) => expect(response.text).toMatchSnapshot());',
      );
      await suite.passes(1);
      return suite;
    }

    test("so a response that never matches fails", async () => {
      const suite = await recorded(0.15, "broken");
      expect((await suite.jest()).failed).toEqual(["S"]);
    });

    test("so a later match leaves no failed snapshot behind", async () => {
      const suite = await recorded(60, "running", "done");
      const { json: results } = await suite.passes(1, ["--ci"]);
      expect(results.snapshot).toMatchObject({ matched: 1, unmatched: 0, added: 0 });
    });
  },
);
