import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { fetchDocument } from "../../../src/contracts/openapi/fetch";
import { resolveSettings } from "../../../src/options/settings";

const seen: http.IncomingMessage[] = [];
const server = http.createServer((request, response) => {
  seen.push(request);
  const name = request.url!.replace(/.*\/|\?.*/g, "");
  if (name === "moved") response.writeHead(302, { Location: "/doc" });
  if (name === "page") response.writeHead(200, { "Content-Type": "text/html" });
  if (name === "gone") response.writeHead(404);
  response.end(name === "large" ? "x".repeat(2000) : "\uFEFFopenapi: 3.1.0");
});
const origin = () => `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const settings = resolveSettings({ maxResponseBytes: 1000, headers: { "X-Key": "k" } }, "/", {});

beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
beforeEach(() => void (seen.length = 0));
afterAll(() => server.close().closeAllConnections());

test("the URL lies below the base, and only the API gets the configured headers", async () => {
  expect(await fetchDocument("/doc", `${origin()}/api`, settings)).toBe("openapi: 3.1.0");
  await fetchDocument("../doc", `${origin()}/api`, settings);
  await fetchDocument(`${origin()}/doc`, "http://api.test", settings);
  expect(seen.map(({ url, headers }) => [url, headers["x-key"]])).toEqual([
    ["/api/doc", "k"],
    ["/doc", "k"],
    ["/doc", undefined],
  ]);
});

test.each([
  ["moved", /it redirects to \/doc, and only the URL itself is fetched/],
  ["page", /it is an HTML page/],
  ["gone?token=secret", /from http:\S+\/gone: the answer is 404/],
  ["large", /maxResponseBytes/],
])("/%s is refused after one request", async (name, message) => {
  await expect(fetchDocument(name, origin(), settings)).rejects.toThrow(message);
  expect(seen).toHaveLength(1);
});
