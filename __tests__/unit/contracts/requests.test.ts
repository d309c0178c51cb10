import { withoutCredentials } from "../../../src/contracts/openapi/security";
import {
  asJson,
  contract,
  findingsOf,
  INTEGER,
  list,
  NULL,
  object,
  problems,
  responseTo,
  STRING,
  withOperation,
  type Exchange,
} from "./support";

const LIST = list(INTEGER);
const POINT = object({ x: INTEGER, y: INTEGER }, ["x"]);
const MAP = { type: "object", additionalProperties: INTEGER };
const SENDERS: Record<string, (text: string) => Exchange> = {
  query: (text) => ({ request: `GET /x?${text}` }),
  querystring: (text) => ({ request: `GET /x?${text}` }),
  path: (text) => ({ request: `GET /x/${text}` }),
  header: (text) => ({ sentHeaders: { Q: text } }),
  cookie: (text) => ({ sentHeaders: { Cookie: text } }),
};

test.each<[string, object, string, string]>([
  ["query", { schema: INTEGER }, "q=1", "q=1.5"],
  ["query", { schema: INTEGER }, "q=1&q=2", "q=x&q=2"],
  ["query", { schema: INTEGER }, "q=1", "other=1"],
  ["query", { schema: INTEGER, allowEmptyValue: true }, "q=", "q=x"],
  ["query", { schema: { anyOf: [INTEGER, NULL] } }, "q=", "q=x"],
  ["query", { schema: { minimum: 2 } }, "q=2", "q=1"],
  ["query", { schema: { type: "boolean" } }, "q=false", "q=no"],
  [
    "query",
    {
      schema: {
        anyOf: [
          { ...STRING, pattern: "^0" },
          { ...INTEGER, minimum: 100 },
        ],
      },
    },
    "q=007",
    "q=7",
  ],
  ["query", { schema: { oneOf: [LIST, { enum: ["all"] }] } }, "q=all", "q=some"],
  ["query", { schema: { oneOf: [LIST, { enum: ["all"] }] } }, "q=1&q=2", "q=1&q=x"],
  ["query", { schema: LIST }, "q=1&q=2", "q=1,2"],
  ["query", { schema: LIST }, "q[]=1&q[]=2", "q[0]=1&q[1]=x"],
  ["query", { schema: LIST, explode: false }, "q=1,2", "q=1,x"],
  ["query", { schema: LIST, explode: false }, "q=", "q=,"],
  ["query", { schema: LIST, style: "spaceDelimited" }, "q=1%202", "q=1,2"],
  ["query", { schema: LIST, style: "pipeDelimited" }, "q=1%7C2", "q=1,2"],
  ["query", { schema: POINT, style: "pipeDelimited" }, "q=x%7C1", "q=x%7Ca"],
  ["query", { schema: POINT }, "x=1&y=2&other=a", "x=1&y=a"],
  ["query", { schema: POINT, explode: false }, "q=x,1,y,2", "q=y,2"],
  ["query", { schema: MAP }, "a=1&page=first&access_token=t", "a=x"],
  ["query", { schema: MAP, style: "deepObject" }, "q[a]=1", "q[a]=x"],
  ["query", { schema: { anyOf: [POINT, INTEGER] }, style: "deepObject" }, "q[x]=1", "q[y]=1"],
  [
    "query",
    { schema: object({ at: list(POINT) }), style: "deepObject" },
    "q[at][0][x]=1&q[at][1][x]=2",
    "q[at][0][x]=1&q[at][1][y]=2",
  ],
  ["query", { content: asJson(POINT) }, "q=%7B%22x%22:1%7D", "q=%7B%7D"],
  ["query", { content: asJson(STRING) }, "q=%22a%22", "q=a"],
  [
    "querystring",
    { content: { "application/x-www-form-urlencoded": { schema: POINT } } },
    "x=1",
    "x=a",
  ],
  ["querystring", { content: asJson(LIST) }, "%5B1%5D", ""],
  ["path", { schema: LIST }, "1,2", "1,x"],
  ["path", { schema: POINT }, "x,1", "x,a"],
  ["path", { schema: MAP, explode: true }, "a=1,b=2", "a=1,b=x"],
  ["path", { schema: { type: "number" }, style: "label" }, ".1.5", "15"],
  ["path", { schema: LIST, style: "label" }, ".1,2", ".1,x"],
  ["path", { schema: POINT, style: "label", explode: true }, ".x=1.y=2", ".y=2"],
  ["path", { schema: INTEGER, style: "matrix" }, ";q=1", ";r=1"],
  ["path", { schema: LIST, style: "matrix" }, ";q=1,2", ";q=1,x"],
  ["path", { schema: LIST, style: "matrix", explode: true }, ";q=1;q=2", ";q=1;q=x"],
  ["path", { schema: MAP, style: "matrix", explode: true }, ";a=1;b=2", ";a=x"],
  ["header", { schema: LIST }, "1, 2", "1, x"],
  ["header", { schema: POINT, explode: true }, "x=1,y=2", "y=2"],
  ["cookie", { schema: { const: "a b" } }, "r=1; q=a%20b", "q=a"],
  ["cookie", { schema: { const: "a%20b" }, style: "cookie" }, "q=a%20b", "q=a"],
  ["cookie", { schema: LIST }, "q=1,2", "q=1; q=x"],
  ["cookie", { schema: POINT }, "x=1; y=2", "y=2"],
])("a %s parameter with %j takes %s and not %s", (location, parameter, valid, invalid) => {
  const parameters = [
    { name: "q", in: location, required: true, ...parameter },
    { name: "page", in: "query" },
  ];
  const document = withOperation({ parameters }, {}, location === "path" ? "/x/{q}" : "/x");
  expect(problems(document, SENDERS[location](valid))).toBe("");
  expect(findingsOf(document, SENDERS[location](invalid))[0].kinds).toEqual(["request"]);
});

test.each(["Accept", "content-type", "Authorization"])(
  "a header parameter %s is ignored",
  (name) => {
    expect(problems(withOperation({ parameters: [{ name, in: "header", required: true }] }))).toBe(
      "",
    );
  },
);

test("an operation's parameter overrides the path's", () => {
  const needed = (name: string, required: boolean) => ({ name, in: "header", required });
  const get = { parameters: [needed("a", false)], responses: { 200: {} } };
  expect(
    problems({ paths: { "/x": { parameters: [needed("A", true), needed("B", true)], get } } }),
  ).toBe("request header B: missing");
});

describe("a request body", () => {
  const schema = object({ n: INTEGER, ids: LIST, at: POINT }, ["n"]);
  const content = {
    ...asJson(schema),
    "application/x-www-form-urlencoded": { schema, encoding: { ids: { explode: false } } },
    "multipart/form-data": { schema },
  };
  const document = withOperation({
    requestBody: { required: true, content },
    responses: { 200: {}, 400: {} },
  });
  const post = (type: string, sent?: string, status = 200) =>
    problems(document, { request: "POST /x", sentHeaders: { "Content-Type": type }, sent, status });
  const parts = (fields: object) =>
    `${Object.entries(fields)
      .map(
        ([name, value]) =>
          `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
      )
      .join("")}--b--\r\n`;

  test.each([
    ["application/json", '{"n":1}', '{"n":"x"}', "request body.n"],
    [
      "application/x-www-form-urlencoded",
      "n=1&ids=1,2&at[x]=1",
      "n=1&ids=1,x",
      "request body.ids[1]",
    ],
    [
      "multipart/form-data; boundary=b",
      parts({ n: 1, ids: "[1,2]", at: '{"x":1}' }),
      parts({ n: 1, at: "{}" }),
      "request body.at.x",
    ],
  ])("of %s is checked", (type, valid, invalid, path) => {
    expect([post(type, valid), post(type, invalid).split(":")[0]]).toEqual(["", path]);
  });

  test("must be there, in a documented type, unless the request is refused", () => {
    expect(post("application/json")).toBe("request body: missing");
    expect(post("text/plain", "a")).toMatch(/^request Content-Type: expected application\/json or/);
    expect(post("text/plain", "a", 400)).toBe("");
  });
});

describe("security", () => {
  const securitySchemes = {
    bearer: { type: "http", scheme: "bearer" },
    basic: { type: "http", scheme: "Basic" },
    key: { type: "apiKey", in: "header", name: "X-Key" },
    inQuery: { type: "apiKey", in: "query", name: "key" },
    session: { type: "apiKey", in: "cookie", name: "sid" },
    oauth: { type: "oauth2" },
  };
  const secured = (sets: string[][], parameters: object[] = []) =>
    withOperation(
      { parameters },
      {
        security: sets.map((set) => Object.fromEntries(set.map((name) => [name, []]))),
        components: { securitySchemes },
      },
    );
  const BEARER = { Authorization: "Bearer t" };

  test.each<[string[][], Exchange, Exchange]>([
    [[["bearer", "key"]], { sentHeaders: { ...BEARER, "x-key": "k" } }, { sentHeaders: BEARER }],
    [[["bearer"], ["key"]], { sentHeaders: { "x-key": "k" } }, {}],
    [
      [["bearer"]],
      { sentHeaders: { Authorization: "bearer t" } },
      { sentHeaders: { Authorization: "Basic YTpi" } },
    ],
    [[["basic"]], { sentHeaders: { Authorization: "Basic YTpi" } }, { sentHeaders: BEARER }],
    [[["inQuery"]], { request: "GET /x?key=k" }, { sentHeaders: { key: "k" } }],
    [[["session"]], { sentHeaders: { Cookie: "a=1; sid=s" } }, { sentHeaders: { Cookie: "a=1" } }],
    [[["oauth"]], { request: "GET /x?access_token=t" }, {}],
  ])("%j takes %j and not %j", (sets, valid, invalid) => {
    expect(problems(secured(sets), valid)).toBe("");
    expect(problems(secured(sets), invalid)).toMatch(/^request security: no credentials for/);
  });

  test("an empty set makes it optional, and an unknown scheme matters only if no other is met", () => {
    expect(problems(secured([["bearer"], []]))).toBe("");
    expect(problems(secured([["gone"], ["bearer"]]), { sentHeaders: BEARER })).toBe("");
    expect(() => problems(secured([["gone"], ["bearer"]]))).toThrow(
      "no security scheme of this name",
    );
  });

  test("a request loses the credentials of every scheme, and nothing else", () => {
    const { operations, document } = contract(
      secured([["bearer"]], [{ name: "lang", in: "cookie" }]),
    );
    const sentHeaders = {
      ...BEARER,
      "x-key": "k",
      Cookie: "sid=s; lang=en; other=1",
      Accept: "a/b",
    };
    const { request } = responseTo({ request: "GET /x?a=%20&k%65y=k&access_token=t", sentHeaders });
    const { url, headers } = withoutCredentials(request, operations[0], document);
    expect([url, headers.lines]).toEqual([
      "http://localhost:8080/x?a=%20",
      [
        ["Accept", "a/b"],
        ["Cookie", "lang=en"],
      ],
    ]);
  });
});
