// A secret that is an ordinary word, such as the password "password".
import { doc, feature, project, run } from "../support/run";
import { json, serve } from "../support/servers";

const FAIL = "Then the response status code should be 400";

test("changes neither the title nor the curl line", async () => {
  const { baseUri } = await serve((_seen, response) => json(response, {}));
  const body = doc('{"password":"password"}');
  const source = feature({
    "Refuses a weak password": `When I send a POST request to "/reset-password" with JSON body:${body}${FAIL}`,
  });
  const result = await run(source, { baseUri }, { args: ["-t", "weak password"] });
  expect(result.message("Refuses a weak password")).toMatch(
    /curl -X POST '\S+\/reset-password' .* --data-raw '\{"password":"\*\*\*"\}'/,
  );
});

describe("in an outline", () => {
  const outline = (title: string) => `Feature: F
Scenario Outline: ${title}
When I am authenticating as "<user>" with password "<password>"
Examples:
| user  | password |
| admin | admin    |
| ada   | dragon   |`;

  test.each([
    ["<user> meets a dragon", ["admin meets a dragon", "ada meets a dragon"]],
    ["<user>", ["admin", "ada"]],
    ["<user> and <password>, a dragon", ["admin and ***, a dragon", "ada and ***, a dragon"]],
    ["<password> of <user>", ["*** of admin", "*** of ada"]],
  ])("is hidden in the title %s only as the cell of a secret", async (title, titles) => {
    expect((await run(outline(title))).passed).toEqual(titles);
  });

  test("is hidden in the cells and steps of a report", async () => {
    const suite = project(
      { "a.feature": outline("a dragon") },
      { reports: { messages: "m.ndjson" } },
    );
    await suite.passes(2);
    expect(new Set(suite.read("m.ndjson").match(/..dragon/g))).toEqual(new Set(["a dragon"]));
  });
});

test("is hidden as an argument that only an own step's pattern calls a secret", async () => {
  const steps = 'Given("I sign in as :user with :password", () => { throw new Error("No."); });';
  const result = await run(
    feature({ S: 'Given I sign in as "admin" with "admin"' }),
    {},
    { steps },
  );
  expect(result.message("S")).toContain('I sign in as "admin" with "***"');
});
