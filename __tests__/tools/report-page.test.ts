import { pathToFileURL } from "node:url";
import { feature, project } from "../support/project";
import { serve } from "../support/servers";
import { launchBrowser } from "./browser";

const MARKUP = '</script><img src=x onerror="window.injected=1"><b>bold</b>]]>]]><i>';

test("the page stands alone in a browser, and markup stays text", async () => {
  const { baseUri } = await serve((_seen, response) =>
    response.writeHead(200, { "Content-Type": "text/html" }).end(`${MARKUP}\0\x1b`),
  );
  const source = feature({
    passes: 'When I request "/a"',
    [`fails ${MARKUP}`]: 'When I request "/b"\nThen the response code is 404\nAnd print response',
    undefined: "Given nothing known",
    "@skip skipped": 'When I request "/c"',
  });
  const suite = project(
    { "a.feature": source, "broken.feature": "Feature: F\nScenario: S\nGiven a\nstray" },
    { baseUri, reports: { html: "report.html" } },
  );
  await suite.jest();

  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const fetched: string[] = [];
    await page.route(/^http/, (route) => (fetched.push(route.request().url()), route.abort()));
    await page.goto(pathToFileURL(suite.path("report.html")).href);
    await page.getByText("Expected the status to be 404").first().waitFor();
    const text = await page.locator("body").textContent();
    expect(text).toContain(`fails ${MARKUP}`);
    expect(text).toContain("GET /b → 200");
    expect(text).toContain(`received: ${MARKUP}`);
    expect([
      await page.evaluate("window.injected"),
      await page.locator("img[onerror], b").count(),
      fetched,
    ]).toEqual([undefined, 0, []]);
  } finally {
    await browser.close();
  }
});
