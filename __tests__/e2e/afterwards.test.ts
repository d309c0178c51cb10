import { feature, run } from "../support/run";
import { json, serve } from "../support/servers";

/** Each path is the status of its response. */
const byPath = () => serve(({ url }, response) => json(response, {}, Number(url.slice(1))));

describe("variables", () => {
  const set = (name: string, value: string) => `* a variable "${name}" with value "${value}"\n`;
  const steps = `
    When("I delete it", ({ api, variables }) => api.delete("/" + variables.get("id")));
    After("@hook", ({ api, variables }) => api.get("/last/" + variables.get("id")));`;

  async function urlsOf(scenarios: Record<string, string>) {
    const { baseUri, urls } = await serve();
    const helper = { "@helper Delete": '* I send a DELETE request to "/{{ id }}"' };
    await run(feature({ ...scenarios, ...helper }), { baseUri, dialect: "strict" }, { steps });
    return urls();
  }

  test.each(['I run the scenario "Delete"', "I delete it"])(
    "are those of that moment in: afterwards %s",
    async (step) => {
      const S = ["1", "2"].map((id) => `${set("id", id)}* afterwards ${step}\n`).join("");
      expect(await urlsOf({ "@hook S": S + set("id", "3") })).toEqual(["/2", "/1", "/last/3"]);
    },
  );

  test("that are first set later are there too", async () => {
    const S = `* afterwards I run the scenario "Delete"\n${set("id", "1")}`;
    expect(await urlsOf({ S })).toEqual(["/1"]);
  });
});

describe("a clean-up's response", () => {
  test.each([401, 403, 500])("of %d is named in a warning", async (status) => {
    const { baseUri } = await byPath();
    const S = `* afterwards I send a DELETE request to "/${status}"`;
    const result = await run(feature({ S }), { baseUri, dialect: "strict" });
    expect(result.passed).toEqual(["S"]);
    expect(result.stderr).toContain(
      `a.feature:3: the clean-up's DELETE ${baseUri}/${status} got ${status}`,
    );
  });

  test("is named also if it came to cleanup() in code", async () => {
    const { baseUri } = await byPath();
    const steps = 'Given("a book", ({ api, cleanup }) => cleanup(() => api.delete("/503")));';
    const { stderr } = await run(feature({ S: "* a book" }), { baseUri }, { steps });
    expect(stderr).toContain("got 503 Service Unavailable, so its data may be left behind.");
  });

  test("is not named if the data may be gone, or a step expects it", async () => {
    const { baseUri } = await byPath();
    const source = feature({
      S: '* afterwards I send a DELETE request to "/404"\n* afterwards I run the scenario "H"',
      "@helper H": '* I send a GET request to "/401"\n* the response status code should be 401',
    });
    expect((await run(source, { baseUri, dialect: "strict" })).stderr).not.toContain("clean-up");
  });
});
