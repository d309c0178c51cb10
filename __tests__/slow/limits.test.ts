import { doc, feature, project } from "../support/run";
import { json, serve } from "../support/servers";

test("each limit is a quick, clear refusal", async () => {
  const bodies: Record<string, string> = {
    "/deep": "[".repeat(1001) + "]".repeat(1001),
    "/deep-enough": "[".repeat(1000) + "]".repeat(1000),
    "/hostile": JSON.stringify({ text: `${"a".repeat(60)}!` }),
    "/wide": JSON.stringify({ list: Array(2000).fill(0), text: "x".repeat(100_000) }),
  };
  const { baseUri } = await serve(({ url }, response) => json(response, bodies[url]));
  const wide =
    'When I request "/wide"\nAnd I remember JSON node "root" as "x"\nAnd a variable "y" with value';
  const source = feature({
    nesting: 'When I request "/deep"\nThen the response should not be in JSON',
    "nesting at the limit": `When I request "/deep-enough"\nThen the JSON should be equal to:${doc(bodies["/deep-enough"])}
      And the response body contains JSON:${doc(bodies["/deep-enough"])}
      And the JSON should be valid according to this schema:${doc('{"type": "array", "items": {"$ref": "#"}}')}`,
    pattern: 'When I request "/hostile"\nThen the JSON node "text" should match "/^(a+)+$/"',
    "schema pattern": `When I request "/hostile"\nThen the JSON should be invalid according to this schema:${doc('{"properties": {"text": {"pattern": "^(a|aa)+$"}}}')}`,
    template: `${wide} "{{#x.list}}{{ x.text }}{{/x.list}}"`,
    repeats: `${wide} "{{#x.list}}{{#x.list}}{{#x.list}}{{/x.list}}{{/x.list}}{{/x.list}}"`,
  });
  const run = await project({ "a.feature": source }, { baseUri }).jest();
  expect(run.tests[1]).toMatchObject({ status: "passed", failureMessages: [] });
  expect(run.message("nesting")).toContain("nested more than 1000 levels deep");
  expect(run.message("pattern")).toContain(
    "The pattern /^(a+)+$/ was stopped: it backtracks too much",
  );
  expect(run.message("schema pattern")).toContain("was stopped");
  expect(run.message("template")).toContain("exceeds the limit of 100 MB");
  expect(run.message("repeats")).toContain("exceeds the limit of 5000000 repeats");
});

test("a response of 50 MB is searched for 1,000 items, and looked at by many steps", async () => {
  const list = JSON.stringify(
    Array.from({ length: 100_000 }, (_, id) => ({ owner: { id }, note: "x".repeat(470) })),
  );
  const { baseUri } = await serve((_seen, response) => json(response, list));
  const sought = (offset: number) =>
    doc(
      JSON.stringify(
        Array.from({ length: 1000 }, (_, index) => ({ owner: { id: index * 100 + offset } })),
      ),
    );
  const looks = 'Then the JSON node "root" should have 100000 elements\n'.repeat(200);
  const contains = "And the response body contains JSON:";
  const source = feature({
    S: `When I request "/"\n${looks}${contains}${sought(99)}${contains}${sought(100)}`,
  });
  const run = await project({ "a.feature": source }, { baseUri }).jest();
  expect(run.message("S")).toMatch(
    /differs in 1 place:\n.*no item matches \{"owner":\{"id":100000\}\}[^]*\(50.\d MB in all\)/,
  );
});
