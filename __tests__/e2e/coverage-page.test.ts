import { doc, feature, project, steps } from "../support/run";
import { json, serve } from "../support/servers";

const MARKUP = '</code><img src=x onerror="window.injected=1">';
const BOOK = { id: 1, title: "Emma", year: 1815, rows: [{ n: 1, s: "a" }], [MARKUP]: true };
const get = (url: string) => `When I send a GET request to "${url}"`;

const serveBooks = () =>
  serve(({ url }, response) => {
    const status = Number(/\d{3}$/.exec(url)?.[0] ?? 200);
    if (url === "/dropped") response.destroy();
    else json(response, status === 200 ? BOOK : { error: "no" }, status);
  });

const operationsIn = (suite: ReturnType<typeof project>, file: string) =>
  JSON.parse(suite.read(file)).operations;

test("without a document, steps and matchers check fields by method and path", async () => {
  const { baseUri, requests } = await serveBooks();
  const files = {
    "a.feature": feature({
      steps: `${get("/steps?page=1")}
        Then the JSON node "id" should exist
        And the JSON node "rows[0].n" should be equal to the number 1
        And the JSON node "title" should not contain "draft"
        And the response body contains JSON:${doc('{"year": 1815}')}`,
      own: `${get("/own")}\nThen it is Emma`,
      snapshot: `${get("/snapshot")}\nThen the response should match its snapshot except "id, year"`,
      fails: `${get("/fails")}\nThen the JSON node "id" should be equal to the number 2`,
      dropped: get("/dropped"),
    }),
    "features/steps/a.js": steps(
      'Then("it is Emma", ({ response }) => expect(response).toHaveJsonNode("title", "Emma"));',
    ),
    "plain.test.js": steps(`test("plain", async () => {
      const response = await createApi().get("/plain");
      expect(response).toMatchJsonSchema({ properties: { id: { type: "integer" }, year: { maximum: 2000 } } });
      const other = require("supertest")((_, out) => out.setHeader("Content-Type", "application/json").end('{"id":2}'));
      expect(await other.get("/plain")).toContainJson({ id: 2 });
    });`),
  };
  const suite = project(files, { baseUri, dialect: "strict", reports: { coverage: "out/c.json" } });
  suite.link("supertest");
  expect((await suite.jest()).failed).toEqual(["fails", "dropped"]);
  expect(requests.filter(({ url }) => url !== "/dropped")).toHaveLength(5);

  const entry = (path: string, ...checked: string[]) => {
    const names = ["id", "title", "year", "rows[].n", "rows[].s", MARKUP];
    const fields = Object.fromEntries(names.map((name) => [name, checked.includes(name)]));
    return { method: "GET", path, statuses: [200], fields };
  };
  expect(operationsIn(suite, "out/c.json")).toEqual([
    { method: "GET", path: "/dropped", statuses: [], fields: {} },
    entry("/fails"),
    entry("/own", "title"),
    entry("/plain", "id", "year"),
    entry("/steps", "title", "year", "rows[].n"),
    entry("/snapshot", "title", "rows[].n", "rows[].s", MARKUP),
  ]);
});
