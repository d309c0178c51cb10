// Field coverage of null, [] and {}, whose type the body does not tell.
import { doc, feature, project } from "../support/run";
import { json, serve } from "../support/servers";

const pattern = (f: unknown) => `the JSON should match:${doc(JSON.stringify({ f }))}`;
const schema = (f: object) =>
  `the JSON should be valid according to this schema:${doc(JSON.stringify({ properties: { f } }))}`;
const ROW = { type: "object", required: ["id"] };

const CASES: [value: unknown, check: string, isChecked: boolean][] = [
  [null, pattern("@integer@||@null@"), false],
  [null, pattern("@double@||@null@"), false],
  [[], pattern("@array@"), false],
  [null, schema({ type: ["boolean", "null"] }), false],
  [null, schema({ ...ROW, type: ["object", "null"] }), false],
  [null, schema({ anyOf: [ROW, { type: "null" }] }), false],
  [[], schema({ type: "array", items: { type: "string" } }), false],
  [[], schema({ type: "array", items: ROW }), false],
  [{}, schema({ additionalProperties: { type: "integer" } }), false],
  [{}, schema({ additionalProperties: ROW }), false],
  [null, 'the JSON node "f" should be null', true],
  [[], 'the JSON node "f" should have 0 elements', true],
  [{}, `the JSON should be equal to:${doc('{"f": {}}')}`, true],
  [[], schema({ maxItems: 0 }), true],
  [null, schema({ type: ["integer", "null"], maximum: 9 }), true],
];

let operations: { path: string; fields: Record<string, boolean> }[];

beforeAll(async () => {
  const { baseUri } = await serve(({ url }, response) =>
    json(response, { f: CASES[Number(url.slice(2))][0] }),
  );
  const scenarios = CASES.map(([, check], n) => [
    `s${n}`,
    `When I request "/c${n}"\nThen ${check}`,
  ]);
  const suite = project(
    { "a.feature": feature(Object.fromEntries(scenarios)) },
    { baseUri, dialect: "strict", reports: { coverage: "c.json" } },
  );
  await suite.passes(CASES.length);
  ({ operations } = JSON.parse(suite.read("c.json")));
});

test.each(CASES.map((each, n) => [...each, n] as const))(
  "%j under %j is checked: %s",
  (...[, , isChecked, n]) => {
    expect(operations.find(({ path }) => path === `/c${n}`)?.fields).toEqual({ f: isChecked });
  },
);
