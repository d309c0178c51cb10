import { pathToFileURL } from "node:url";
import { launchBrowser } from "./browser";
import { feature, project } from "../support/project";
import { json, serve } from "../support/servers";

const MARKUP = '</code><img src=x onerror="window.injected=1">';
const BOOK = { id: 1, title: "Emma", year: 1815, rows: [{ n: 1, s: "a" }], [MARKUP]: true };
const get = (url: string) => `When I send a GET request to "${url}"`;
const any = { content: { "application/json": {} } };
const DOCUMENT = {
  openapi: "3.1.0",
  paths: {
    "/books/{id}": { get: { responses: { 200: any, "4XX": any, 503: any } } },
    [`/never${MARKUP}`]: { put: { responses: { 204: {} } } },
  },
};

const serveBooks = () =>
  serve(({ url }, response) => {
    const status = Number(/\d{3}$/.exec(url)?.[0] ?? 200);
    if (url === "/dropped") response.destroy();
    else json(response, status === 200 ? BOOK : { error: "no" }, status);
  });

test("shards merge into one page, on which markup stays text", async () => {
  const { baseUri } = await serveBooks();
  const files = {
    "api.json": DOCUMENT,
    "a.feature": feature({
      [`title ${MARKUP}`]: `${get("/books/1")}\nThen the JSON node "title" should be equal to "Emma"`,
      missing: get("/books/404"),
    }),
    "b.feature": feature({
      year: `${get("/books/2")}\nThen the JSON node "year" should be equal to the number 1815`,
      crash: get("/books/500"),
    }),
  };
  const suite = project(files);
  for (const shard of [1, 2]) {
    const reports = { coverage: "shard.html", messages: `shards/${shard}.ndjson` };
    await suite
      .configure({ baseUri, dialect: "strict", openapi: "api.json", reports })
      .jest([`--shard=${shard}/2`]);
  }
  await suite.cli("report", "shards", "--coverage", "all.html");

  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const fetched: string[] = [];
    page.on("request", (request) => fetched.push(request.url()));
    const address = pathToFileURL(suite.path("all.html")).href;
    await page.goto(address);
    const texts = (selector: string) => page.locator(selector).allTextContents();
    expect(await texts(".name")).toEqual([`PUT /never${MARKUP}`, "GET /books/{id}"]);
    expect([
      await texts("td .seen"),
      await texts("td .unseen"),
      await texts("td .undocumented"),
    ]).toEqual([["200", "404"], ["204", "503"], ["500"]]);
    expect(await texts(".fields code")).toEqual([MARKUP, "error", "id", "rows[].n", "rows[].s"]);
    await page.getByText("4 scenarios").click();
    expect(await page.getByText(`title ${MARKUP} (a.feature:2)`).isVisible()).toBe(true);
    expect([await page.locator("img").count(), fetched]).toEqual([0, [address]]);
  } finally {
    await browser.close();
  }
});
