import { feature, run } from "../support/run";
import { json, serve } from "../support/servers";

// Timers fire in their order, however busy the machine is.
test("I wait outlasts a shorter timer, and not a longer one", async () => {
  const fired: number[] = [];
  const timers: NodeJS.Timeout[] = [];
  const source = feature({ S: "Given timers start\nAnd I wait 0.1 seconds\nThen timers stop" });
  await run(
    source,
    {},
    {
      steps: ({ Given }) => {
        Given("timers start", () => {
          for (const ms of [90, 60_000]) timers.push(setTimeout(() => fired.push(ms), ms));
        });
        Given("timers stop", () => timers.forEach(clearTimeout));
      },
    },
  );
  expect(fired).toEqual([90]);
});

test("I wait does not take a time at which a timer would fire at once", async () => {
  const { message } = await run(feature({ S: "Given I wait 2147484 seconds" }));
  expect(message("S")).toContain("A step cannot wait more than 2147483 seconds.");
});

test("within does not wait out a poll that violates the contract", async () => {
  const { baseUri, requests } = await serve((_, response) =>
    json(response, { polls: requests.length }, requests.length === 2 ? 201 : 200),
  );
  const check = 'within 60 seconds, the JSON node "polls" should be equal to "3"';
  const responses = { 200: { content: { "application/json": {} } } };
  const files = {
    "a.feature": feature({ S: `When I request "/a"\nThen ${check}` }),
    "api.json": { openapi: "3.1.0", paths: { "/a": { get: { responses } } } },
  };
  const { message } = await run(files, { baseUri, openapi: "api.json" });
  expect(message("S")).toMatch(/201 is not documented|not document/);
});

test("within repeats a HEAD", async () => {
  const { baseUri, requests } = await serve((_, response) =>
    response.writeHead(requests.length > 1 ? 200 : 202).end(),
  );
  const steps =
    'When I send a HEAD request to "/a"\nThen within 60 seconds, the response status code should be 200';
  await run(feature({ S: steps }), { baseUri });
  expect(requests.map(({ method }) => method)).toEqual(["HEAD", "HEAD"]);
});

test.each(['"0.25"', "'0.25'", "0.25"])("within reads the time %s", async (time) => {
  const { baseUri } = await serve();
  const steps = `When I request "/a"\nThen within ${time} seconds, the response code is 200`;
  expect((await run(feature({ S: steps }), { baseUri })).passed).toEqual(["S"]);
});
