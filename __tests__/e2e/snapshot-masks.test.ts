// What a snapshot hides, and what it must not.
import fs from "node:fs";
import path from "node:path";
import { feature, project } from "../support/run";
import { json, serve } from "../support/servers";

const SNAPSHOTS = "__snapshots__/a.feature.snap";
/** Version 0.2.1 wrote this file for the responses below. */
const OLD = fs.readFileSync(path.join(__dirname, "../support/snapshots-0.2.1.txt"), "utf8");

const bodiesWith = (count: number, role: string): Record<string, unknown> => ({
  usage: {
    usage: { total_tokens: count * 10 },
    price: count * 10,
    token: 1234,
    authorization: { amount: 5, approved: true },
  },
  user: { role, password: role },
  xml: `<usage><total_tokens>${count}</total_tokens></usage>`,
  plain: { id: 1, token: "abcdefgh" },
});

async function setUp(files = {}) {
  const api = { bodies: bodiesWith(120, "admin") };
  const { baseUri } = await serve(({ url }, response) => json(response, api.bodies[url.slice(1)]));
  const scenarios = Object.keys(api.bodies).map((name) => [
    name,
    `When I send a GET request to "/${name}"\nThen the response should match its snapshot`,
  ]);
  const source = feature(Object.fromEntries(scenarios));
  return { api, suite: project({ "a.feature": source, ...files }, { baseUri, dialect: "strict" }) };
}

const hints = (stderr: string) => stderr.split("Run jest -u once to make them stricter").length - 1;

test("a snapshot of version 0.2.1 passes as it is, with one hint", async () => {
  const { suite } = await setUp({ [SNAPSHOTS]: OLD });
  const { stderr } = await suite.passes(4);
  expect(hints(stderr)).toBe(1);
  expect(suite.read(SNAPSHOTS)).toBe(OLD);
});

test("it still notices what it noticed", async () => {
  const { api, suite } = await setUp({ [SNAPSHOTS]: OLD });
  api.bodies.usage = { ...(api.bodies.usage as object), price: 1 };
  expect((await suite.jest(["--ci"])).failed).toEqual(["usage"]);
});

describe("after jest -u", () => {
  async function renewed() {
    const { api, suite } = await setUp({ [SNAPSHOTS]: OLD });
    await suite.passes(4, ["-u"]);
    return { api, suite };
  }

  test("the hint is gone", async () => {
    const { suite } = await renewed();
    expect(hints((await suite.passes(4)).stderr)).toBe(0);
  });

  test("a number or a word under another name is compared", async () => {
    const { api, suite } = await renewed();
    api.bodies = bodiesWith(130, "guest");
    expect((await suite.jest(["--ci"])).failed).toEqual(["usage", "user", "xml"]);
  });

  test("a failure says how to see a number that it hides", async () => {
    const { api, suite } = await renewed();
    api.bodies = bodiesWith(130, "admin");
    expect((await suite.jest(["--ci"])).message("usage")).toContain("BEHAT_API_SHOW_SECRETS to 1");
  });

  test("the secrets are still hidden", async () => {
    const { suite } = await renewed();
    expect(suite.read(SNAPSHOTS).match(/"\w+(?=": "\*\*\*")/g)).toEqual([
      '"token',
      '"token',
      '"password',
    ]);
  });
});

describe("a snapshot of version 0.2.1 that shows a user's header", () => {
  async function comparedWith(text: string) {
    const { baseUri } = await serve((_seen, response) => response.end(text));
    const S = 'When I request "/"\nThen the response should match its snapshot';
    const stored = `${OLD.split("\n")[0]}\n\nexports[\`F S 1\`] = \`\n"200\ntenant: acme-corp\ntoken: ***"\n\`;\n`;
    const users = { ada: { headers: { "X-Tenant": "acme-corp" } } };
    return project({ "a.feature": feature({ S }), [SNAPSHOTS]: stored }, { baseUri, users }).jest([
      "--ci",
    ]);
  }

  test("passes, with a hint", async () => {
    const { passed, stderr } = await comparedWith("tenant: acme-corp\ntoken: abcdefgh");
    expect(passed).toEqual(["S"]);
    expect(stderr).toContain("Run jest -u once to hide it.");
  });

  test("fails for another value", async () => {
    expect((await comparedWith("tenant: other-corp\ntoken: abcdefgh")).failed).toEqual(["S"]);
  });
});
