import { feature } from "../support/project";
import * as inProcess from "../support/run";
import { serve } from "../support/servers";
import { strict, WORD } from "../support/word-app";

test("an app with fetch opens a silent stream, and answers as a Node server does", async () => {
  const app = `const { Hono } = require("hono");
    const { streamSSE } = require("hono/streaming");
    let announce;
    module.exports = new Hono()
      .get("/events", (context) => streamSSE(context, async (stream) => {
        await stream.writeSSE({ data: await new Promise((resolve) => (announce = resolve)) });
      }))
      .post("/say", (context) => {
        announce("hi");
        for (const cookie of ["a=1", "b=2"]) context.header("Set-Cookie", cookie, { append: true });
        return context.json({ word: context.env.incoming.socket.remoteAddress }, 201);
      })
      .get("/tea", () => new Response(null, { status: 418, statusText: "Short and stout" }));`;
  const source = feature({
    stream: `Given I open the event stream "/events"
      When I send a POST request to "/say"
      Then the response status line is "201 Created"
      And the JSON node "word" should be equal to "127.0.0.1"
      And the header "Set-Cookie" should be equal to "a=1, b=2"
      And the stream should send the event "message"`,
    phrase: 'When I request "/tea"\nThen the response status line is "418 Short and stout"',
  });
  const suite = inProcess.project(
    { "app.js": app, "a.feature": source },
    { ...strict, app: "app.js" },
  );
  await suite.link("hono").passes(2);
});

test.each([
  [
    "module.exports = () => new Promise(() => {});",
    "did not finish within 200 ms",
    { stepTimeout: 200 },
  ],
  ["module.exports = () => {};", "returned nothing", {}],
  ["exports.createApp = () => {};", "an object with the keys", {}],
  [
    "module.exports = async (fastify, options) => fastify.register(options);",
    "If it is a Fastify plugin",
    {},
  ],
  ["module.exports = require('./gone');", "Cannot find module './gone'", {}],
  [
    "module.exports = { inject() {}, server: require('http').createServer((_, response) => response.end()).unref(), listen() { this.server.listen(0); }, close() { throw new Error('busy'); } };",
    "did not close",
    {},
  ],
])("what is wrong with an app is named: %s", async (app, words, options) => {
  const files = { "app.js": app, "a.feature": feature({ S: 'When I request "/"' }) };
  const run = await inProcess.run(files, { app: "app.js", ...options });
  expect(run.files).toMatchObject([{ status: "failed" }]);
  expect(run.stderr).toContain(words);
});

test("BEHAT_API_BASE_URI overrides the app, which then never loads", async () => {
  const { baseUri, urls } = await serve();
  const files = { ...WORD, "a.feature": feature({ S: 'When I request "/a"' }) };
  const suite = inProcess.project(files, { app: "app.js" });
  await suite.passes(1, [], { BEHAT_API_BASE_URI: baseUri });
  expect([urls(), suite.has("loads")]).toEqual([["/a"], false]);
  const missing = await suite.configure({ app: "ap.js" }).jest();
  expect(missing.stderr).toContain('"app" names ap.js, and there is no such file.');
});
