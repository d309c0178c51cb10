import { project } from "../support/project";
import { json, serve } from "../support/servers";

const DOCUMENT = {
  openapi: "3.1.0",
  paths: {},
  components: { schemas: { Item: { required: ["n"], properties: { n: { type: "integer" } } } } },
};
const APP = `module.exports = (request, response) =>
  response.setHeader("Content-Type", "application/json").end('${JSON.stringify(DOCUMENT)}');`;

test.each(["baseUri", "app"])("types reads the document that the API of %s serves", async (api) => {
  const { baseUri } = await serve((_seen, response) => json(response, DOCUMENT));
  const suite = project(
    { "app.js": APP, "a.feature": "" },
    { [api]: api === "app" ? "app.js" : baseUri, openapi: { url: "/openapi.json" } },
  );
  expect(await suite.cli("types", "--out", "api.d.ts")).toMatchObject({ code: 0 });
  expect(suite.read("api.d.ts")).toMatch(/interface Item \{\n +n: number;/);
});
